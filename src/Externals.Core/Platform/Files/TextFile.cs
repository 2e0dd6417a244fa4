using System.Text;

namespace Externals.Platform;

/// <summary>
/// Reads small text files within the size limit, and edits them so that no reader sees half an edit and no writer loses one.
/// </summary>
public static class TextFile
{
    private static readonly AsyncLocal<Action<string, byte[]?, byte[]?>?> Listener = new();

    /// <summary>Is told each file that the command is about to edit, and its content before and after. Null is no file.</summary>
    public static Action<string, byte[]?, byte[]?>? EditListener
    {
        get => Listener.Value;
        set => Listener.Value = value;
    }

    /// <summary>Null when there is no such file.</summary>
    public static TextDocument? Read(string file) => ReadBytes(Target(file)) is { } bytes ? new TextDocument(bytes) : null;

    /// <summary>
    /// Applies <paramref name="change"/> to the file's present content, or to an empty document if there is no file.
    /// </summary>
    /// <returns>Whether the content changed.</returns>
    public static bool Edit(string file, Action<TextDocument> change, CancellationToken cancellation, bool deleteIfEmpty = false)
    {
        file = Target(file);
        using var held = FileLock.Take(Transient.Lock(file), cancellation);
        Transient.Sweep(file);
        var before = ReadBytes(file);
        var document = new TextDocument(before ?? []);
        change(document);
        var after = document.ToBytes();
        if (after.AsSpan().SequenceEqual(before ?? []))
        {
            return false;
        }

        Store(file, before, after.Length == 0 && deleteIfEmpty ? null : after);
        return true;
    }

    /// <summary>An edit that gives the file exactly this content, or with null deletes it.</summary>
    public static void Overwrite(string file, byte[]? content, CancellationToken cancellation)
    {
        file = Target(file);
        using var held = FileLock.Take(Transient.Lock(file), cancellation);
        Store(file, ReadBytes(file), content);
    }

    /// <summary>Like <see cref="Write"/>, for a note that an undo must put back.</summary>
    public static void WriteRecorded(string file, string text) =>
        Announced(file, ReadBytes(file), Encoding.UTF8.GetBytes(text), () => Write(file, text));

    /// <summary>Writes a new file wholly or not at all. The caller holds its lock.</summary>
    public static void Write(string file, string text) => Replace(file, Encoding.UTF8.GetBytes(text), isDurable: false);

    /// <summary>Renaming over a read-only file would succeed, against its owner's wish.</summary>
    public static void EnsureWritable(string file)
    {
        if (File.Exists(file) && new FileInfo(file).IsReadOnly)
        {
            throw new ExternalsException(
                ErrorId.FileAccessFailed,
                $"'{file}' is read-only. Make it writable, then run the command again."
            );
        }
    }

    private static void Store(string file, byte[]? before, byte[]? after)
    {
        EnsureWritable(file);
        if (after is null)
        {
            Announced(file, before, after, () => Folders.Delete(file));
        }
        else
        {
            Announced(file, before, after, () => Replace(file, after, isDurable: true));
        }
    }

    /// <summary>The listener hears first, so that no kill leaves an edit unrecorded. A failure is told as the opposite edit.</summary>
    private static void Announced(string file, byte[]? before, byte[]? after, Action edit)
    {
        EditListener?.Invoke(file, before, after);
        try
        {
            edit();
        }
        catch
        {
            EditListener?.Invoke(file, after, before);
            throw;
        }
    }

    private static void Replace(string file, byte[] content, bool isDurable)
    {
        var temporary = Transient.Beside(file);
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0))
            {
                stream.Write(content);
                stream.Flush(flushToDisk: isDurable);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(file))
            {
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(file));
            }

            Folders.Move(temporary, file);
        }
        finally
        {
            Folders.TryDelete(temporary);
        }
    }

    private static byte[]? ReadBytes(string file)
    {
        if (!File.Exists(file))
        {
            return null;
        }

        using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        if (stream.Length > Limits.DefinitionBytes)
        {
            throw new ExternalsException(
                ErrorId.LimitExceeded,
                $"'{file}' is larger than the limit of {Limits.DefinitionBytes / (1024 * 1024)} MiB."
            );
        }

        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        var lines = Math.Max(bytes.AsSpan().Count((byte)'\n'), bytes.AsSpan().Count((byte)'\r'));
        if (lines > Limits.DefinitionLines)
        {
            throw new ExternalsException(
                ErrorId.LimitExceeded,
                $"'{file}' has more lines than the limit of {Limits.DefinitionLines}."
            );
        }

        return bytes;
    }

    /// <summary>The file behind a link, which may come from somebody else's repository and so must stay in its folder.</summary>
    private static string Target(string file) =>
        new FileInfo(file).LinkTarget is null ? file : SafePath.Resolve(Path.GetDirectoryName(file)!, Path.GetFileName(file));
}

using System.IO.Compression;
using Externals.Platform;
using Microsoft.Win32.SafeHandles;

namespace Externals.Svn.Dumps;

/// <summary>Gives a writer the stream of a dump's destination, and sees to it that a part never passes for the whole.</summary>
internal static class DumpDestination
{
    /// <summary>The file appears only once it is complete.</summary>
    /// <param name="path">Compressed if it ends in <c>.gz</c>.</param>
    /// <param name="overwrite">Whether a file that is there may go.</param>
    /// <param name="likelySize">Before compression; 0 if it is not known.</param>
    /// <param name="write">Fills the stream.</param>
    public static void WriteFile(string path, bool overwrite, long likelySize, Action<Stream> write)
    {
        var final = SafePath.RealPath(path);
        var partial = Path.Combine(Path.GetDirectoryName(final)!, $"externals-{Guid.NewGuid():N}.partial");
        var isPacked = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

        // Reserving the space makes writing quicker, and a disk that is too small fails now instead of an hour later.
        var file = new FileStream(
            partial,
            new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                Share = FileShare.None,
                BufferSize = 0,
                PreallocationSize = isPacked ? 0 : likelySize,
            }
        );
        try
        {
            using (WriteBehind.Start(file))
            using (var packed = isPacked ? new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true) : null)
            {
                write(packed ?? (Stream)file);
            }

            // This gives back what was reserved and not needed.
            file.SetLength(file.Position);
            file.Dispose();
            Folders.MoveFile(partial, final, overwrite);
        }
        finally
        {
            file.Dispose();
            Folders.TryDelete(partial);
        }
    }

    public static void WriteStandardOutput(Action<Stream> write)
    {
        // The console's stream ignores a reader that has gone away. A FileStream does not, but would not move a shared file's position.
        using var direct = OperatingSystem.IsWindows()
            ? null
            : new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        using var console = Console.OpenStandardOutput();
        var stream = direct is { CanSeek: false } ? direct : console;
        try
        {
            write(stream);
        }
        catch (Exception error) when (error is not IOException)
        {
            // A dump has no end marker, so without this the next program would take what it has had for all of it.
            console.Write("The dump is incomplete"u8);
            throw;
        }
    }
}

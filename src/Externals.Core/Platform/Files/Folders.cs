using System.Runtime.ExceptionServices;

namespace Externals.Platform;

/// <summary>Folder operations that never follow a symbolic link and cope with read-only files.</summary>
public static class Folders
{
    // One open file keeps a whole folder from being renamed, and a scanner needs a while for all the files of a new checkout.
    private static readonly TimeSpan FolderPatience = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan FilePatience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LeftoverPatience = TimeSpan.FromSeconds(2);

    /// <summary>Every entry of one folder, hidden ones included.</summary>
    public static EnumerationOptions Everything { get; } = new() { AttributesToSkip = 0, IgnoreInaccessible = false };

    public static bool IsLink(FileSystemInfo entry) =>
        entry.Attributes.HasFlag(FileAttributes.ReparsePoint) && entry.LinkTarget is not null;

    /// <summary>Whether something is there that is not a real folder.</summary>
    public static bool IsFileOrLink(string path) => new FileInfo(path) is { Exists: true } or { LinkTarget: not null };

    /// <summary>A name on Unix is any bytes. .NET lists one that is not UTF-8, and can do nothing else with it.</summary>
    public static bool IsUnspellable(FileSystemInfo entry) => entry.Name.Contains('\uFFFD') && !Path.Exists(entry.FullName);

    /// <summary>Whether nothing is at <paramref name="path"/>, or an empty folder.</summary>
    public static bool IsVacant(string path) =>
        Directory.Exists(path) ? !Directory.EnumerateFileSystemEntries(path, "*", Everything).Any() : !Path.Exists(path);

    /// <summary>Deletes a file, a link or a whole folder, if it is there. It waits for a program that holds some of it.</summary>
    public static void Delete(string path) => Delete(path, FilePatience);

    /// <summary>Deletes something temporary, where the result of the operation matters more than a file that stays behind.</summary>
    /// <returns>Whether it is gone.</returns>
    public static bool TryDelete(string path)
    {
        try
        {
            Delete(path, LeftoverPatience);
            return true;
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            // A virus scanner, or a child of a killed run, still holds it.
            return false;
        }
    }

    /// <summary>Renames a folder, or a file over any that is there. It waits for a program that holds some of it.</summary>
    /// <param name="from">What to rename.</param>
    /// <param name="to">Its new path, on the same volume.</param>
    /// <param name="cancellation">Ends the wait. A rename that needs no wait is made in any case.</param>
    public static void Move(string from, string to, CancellationToken cancellation = default)
    {
        var isFolderOrLink = Directory.Exists(from) || new FileInfo(from).LinkTarget is not null;
        if (isFolderOrLink)
        {
            HeldFiles.Outwait(() => Directory.Move(from, to), FolderPatience, $"'{from}' cannot be renamed", cancellation);
            return;
        }

        MoveFile(from, to, overwrite: true, cancellation);
    }

    /// <summary>Renames a file. It waits for a program that holds either of the two.</summary>
    public static void MoveFile(string from, string to, bool overwrite, CancellationToken cancellation = default)
    {
        var failure = File.Exists(to) ? $"'{to}' cannot be replaced" : $"'{from}' cannot be renamed";
        HeldFiles.Outwait(() => File.Move(from, to, overwrite), FilePatience, failure, cancellation);
    }

    /// <summary>
    /// Removes <paramref name="folder"/> and its parents for as long as they are empty, up to but not including
    /// <paramref name="stop"/>.
    /// </summary>
    public static void DeleteEmpty(string? folder, string stop)
    {
        try
        {
            while (folder is not null && folder.Length > stop.Length && Directory.Exists(folder) && IsVacant(folder))
            {
                Directory.Delete(folder);
                folder = Path.GetDirectoryName(folder);
            }
        }
        catch (Exception error) when (error is IOException || HeldFiles.IsRefusal(error))
        {
            // Another worker has just put something there, or a program has it as its current folder.
        }
    }

    private static void Delete(string path, TimeSpan patience)
    {
        try
        {
            HeldFiles.Outwait(() => DeleteNow(path), patience, $"'{path}' cannot be deleted", CancellationToken.None);
        }
        catch (IOException) when (!OperatingSystem.IsWindows())
        {
            // The folder may hold a name that .NET cannot spell.
            var remove = new Command(Processes.Find("rm") ?? "/bin/rm", ["-rf", "--", Path.GetFullPath(path)]);
            var result = Processes.Run(remove, CancellationToken.None);
            if (!result.Succeeded)
            {
                throw;
            }
        }
    }

    private static void DeleteNow(string path)
    {
        if (Path.Exists(path))
        {
            DeleteNow(Directory.Exists(path) ? new DirectoryInfo(path) : new FileInfo(path));
        }
    }

    private static void DeleteNow(FileSystemInfo entry)
    {
        if (entry is DirectoryInfo folder && !IsLink(entry))
        {
            DeleteContent(folder);
        }

        if (OperatingSystem.IsWindows() && entry.Attributes.HasFlag(FileAttributes.ReadOnly))
        {
            entry.Attributes &= ~FileAttributes.ReadOnly;
        }

        entry.Delete();
    }

    /// <summary>One file that is held does not keep the others.</summary>
    private static void DeleteContent(DirectoryInfo folder)
    {
        ExceptionDispatchInfo? firstRefusal = null;
        foreach (var child in folder.GetFileSystemInfos("*", Everything))
        {
            try
            {
                DeleteNow(child);
            }
            catch (Exception error) when (HeldFiles.IsRefusal(error))
            {
                firstRefusal ??= ExceptionDispatchInfo.Capture(error);
            }
        }

        firstRefusal?.Throw();
    }
}

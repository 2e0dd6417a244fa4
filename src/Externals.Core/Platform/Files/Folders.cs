namespace Externals.Platform;

/// <summary>Folder operations that never follow a symbolic link and cope with read-only files.</summary>
public static class Folders
{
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

    /// <summary>Deletes a file, a link or a whole folder, if it is there.</summary>
    public static void Delete(string path)
    {
        if (!Path.Exists(path))
        {
            return;
        }

        try
        {
            Delete(Directory.Exists(path) ? new DirectoryInfo(path) : new FileInfo(path));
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

    /// <summary>Deletes something temporary, where the result of the operation matters more than a file that stays behind.</summary>
    public static void TryDelete(string path)
    {
        try
        {
            Delete(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A virus scanner, or a child of a killed run, still holds it.
        }
    }

    /// <summary>Renames a folder, or a file over any that is there.</summary>
    public static void Move(string from, string to)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                if (Directory.Exists(from) || new FileInfo(from).LinkTarget is not null)
                {
                    Directory.Move(from, to);
                }
                else
                {
                    File.Move(from, to, overwrite: true);
                }

                return;
            }
            catch (Exception error)
                when (error is IOException or UnauthorizedAccessException && OperatingSystem.IsWindows() && attempt < 8)
            {
                // Virus scanners and indexers hold new files for a moment.
                Thread.Sleep(50 * attempt);
            }
        }
    }

    /// <summary>Removes <paramref name="folder"/> and its parents for as long as they are empty, up to but not including <paramref name="stop"/>.</summary>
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
        catch (IOException)
        {
            // Another worker has just put something there.
        }
    }

    private static void Delete(FileSystemInfo entry)
    {
        if (entry is DirectoryInfo folder && !IsLink(entry))
        {
            foreach (var child in folder.GetFileSystemInfos("*", Everything))
            {
                Delete(child);
            }
        }

        if (OperatingSystem.IsWindows() && entry.Attributes.HasFlag(FileAttributes.ReadOnly))
        {
            entry.Attributes &= ~FileAttributes.ReadOnly;
        }

        entry.Delete();
    }
}

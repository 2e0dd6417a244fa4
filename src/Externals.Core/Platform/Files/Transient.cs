namespace Externals.Platform;

/// <summary>Names the files and folders that exist beside a path only while it is being changed.</summary>
public static class Transient
{
    private const string LockSuffix = ".externals-lock";
    private const string TemporarySuffix = ".externals-tmp";
    private const int RandomLength = 8;

    public static string Lock(string path) => Hidden(path, LockSuffix);

    /// <summary>A new name each time, because the children of a killed process may still be writing to the last one.</summary>
    public static string Beside(string path) => Hidden(path, $".{Guid.NewGuid().ToString("N")[..RandomLength]}{TemporarySuffix}");

    /// <summary>The name of a folder that is complete, and whose entries are on their way to <paramref name="path"/>.</summary>
    public static string Arriving(string path) => Hidden(path, ".new" + TemporarySuffix);

    /// <summary>
    /// Marks a folder as ours in a way that no SCM can deliver, because somebody else's repository can deliver its name.
    /// </summary>
    public static void Seal(DirectoryInfo folder)
    {
        try
        {
            if (OperatingSystem.IsWindows())
            {
                folder.Attributes |= FileAttributes.System;
            }
            else
            {
                folder.UnixFileMode |= UnixFileMode.StickyBit;
            }
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            // The file system has no such mark, which only matters after a kill.
        }
    }

    public static bool IsSealed(DirectoryInfo folder) =>
        OperatingSystem.IsWindows()
            ? folder.Attributes.HasFlag(FileAttributes.System)
            : folder.UnixFileMode.HasFlag(UnixFileMode.StickyBit);

    public static bool IsIn(string relativePath) =>
        relativePath
            .Split('/')
            .Any(name =>
                name.EndsWith(LockSuffix, StringComparison.Ordinal) || name.EndsWith(TemporarySuffix, StringComparison.Ordinal)
            );

    /// <summary>Deletes what killed runs left beside <paramref name="path"/>. The caller holds its lock.</summary>
    /// <returns>Those that cannot be deleted yet.</returns>
    public static IReadOnlyList<string> Sweep(string path)
    {
        var prefix = Hidden(path, ".");
        var length = prefix.Length + RandomLength + TemporarySuffix.Length;
        var leftovers = Directory
            .GetFileSystemEntries(Path.GetDirectoryName(path) ?? path, "*" + TemporarySuffix, Folders.Everything)
            .Where(entry => entry.Length == length && entry.StartsWith(prefix, StringComparison.Ordinal))
            .ToList();
        leftovers.RemoveAll(Folders.TryDelete);
        return leftovers;
    }

    private static string Hidden(string path, string suffix) =>
        Path.Join(Path.GetDirectoryName(path), "." + Path.GetFileName(path) + suffix);
}

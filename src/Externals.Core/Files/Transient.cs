namespace Externals.Files;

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

    public static bool IsIn(string relativePath) =>
        relativePath.Split('/').Any(name => name.EndsWith(LockSuffix, StringComparison.Ordinal) || name.EndsWith(TemporarySuffix, StringComparison.Ordinal));

    /// <summary>Deletes what killed runs left beside <paramref name="path"/>. The caller holds its lock.</summary>
    public static void Sweep(string path)
    {
        var prefix = Hidden(path, ".");
        foreach (var entry in Directory.GetFileSystemEntries(Path.GetDirectoryName(path)!, "*" + TemporarySuffix, Folders.Everything))
        {
            if (entry.StartsWith(prefix, StringComparison.Ordinal) && entry.Length == prefix.Length + RandomLength + TemporarySuffix.Length)
            {
                Folders.TryDelete(entry);
            }
        }
    }

    private static string Hidden(string path, string suffix) => Path.Join(Path.GetDirectoryName(path), "." + Path.GetFileName(path) + suffix);
}

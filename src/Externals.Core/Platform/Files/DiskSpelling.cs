namespace Externals.Platform;

/// <summary>
/// Windows and macOS find the folder <c>Src</c> under the name <c>src</c>. To a repository those are two names, so a path that
/// somebody has typed is given the letters that it has on disk.
/// </summary>
public static class DiskSpelling
{
    /// <summary>An absolute path with each name that exists spelt as on disk. Anything else, such as a URL, stays as it is.</summary>
    public static string Of(string path)
    {
        if (!Path.IsPathFullyQualified(path))
        {
            return path;
        }

        var spelt = OfParents(path);
        return Path.GetDirectoryName(spelt) is { } parent ? Path.Join(parent, NameIn(parent, Path.GetFileName(spelt))) : spelt;
    }

    /// <summary>The same, but the last name stays as it is typed, since it may be a new name for what is there.</summary>
    public static string OfParents(string path)
    {
        var plain = WithoutLongPathPrefix(path);
        return Path.GetDirectoryName(plain) is { } parent ? Path.Join(Of(parent), Path.GetFileName(plain)) : Root(plain);
    }

    private static string Root(string root) => root is [_, ':', ..] ? root.ToUpperInvariant() : root;

    /// <summary>.NET and Subversion add <c>\\?\</c> themselves where they need it, and report paths without it.</summary>
    private static string WithoutLongPathPrefix(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            return path;
        }

        if (path.StartsWith(@"\\?\UNC\", StringComparison.OrdinalIgnoreCase))
        {
            return @"\\" + path[@"\\?\UNC\".Length..];
        }

        return path is ['\\', '\\', '?', '\\', _, ':', ..] ? path[@"\\?\".Length..] : path;
    }

    private static string NameIn(string folder, string name)
    {
        if (!MayIgnoreCase(folder, name))
        {
            return name;
        }

        try
        {
            var spellings = new DirectoryInfo(folder)
                .EnumerateFileSystemInfos("*", Folders.Everything)
                .Select(entry => entry.Name)
                .Where(other => other.Equals(name, StringComparison.OrdinalIgnoreCase))
                .ToList();
            return spellings is [var only] ? only : name;
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            // The folder may be passed through, but not listed.
            return name;
        }
    }

    /// <summary>Asks the disk and not the system, because Linux mounts Windows' drives too.</summary>
    private static bool MayIgnoreCase(string folder, string name) =>
        Path.Exists(Path.Join(folder, name.ToUpperInvariant())) && Path.Exists(Path.Join(folder, name.ToLowerInvariant()));
}

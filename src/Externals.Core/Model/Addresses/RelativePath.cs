namespace Externals.Model;

/// <summary>Paths inside a project: forward slashes, no final slash, and the empty path for the project itself.</summary>
public static class RelativePath
{
    /// <summary>How this system's usual file system compares names.</summary>
    public static StringComparison Comparison { get; } =
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;

    public static StringComparer Comparer { get; } = StringComparer.FromComparison(Comparison);

    /// <summary>Tidies a path as people write it. A leading slash and <c>..</c> stay, for the caller to refuse.</summary>
    public static string Normalize(string path) =>
        (path.StartsWith('/') || path.StartsWith('\\') ? "/" : "")
        + string.Join('/', path.Split('/', '\\').Where(s => s is not ("" or ".")));

    public static string Join(params string[] parts) => string.Join('/', parts.Where(part => part.Length > 0));

    public static string Parent(string path) => path[..Math.Max(0, path.LastIndexOf('/'))];

    public static string LastSegment(string path) => path[(path.LastIndexOf('/') + 1)..];

    /// <summary>The folders above <paramref name="path"/>, nearest first, without the empty one.</summary>
    public static IEnumerable<string> Ancestors(string path)
    {
        for (var folder = Parent(path); folder.Length > 0; folder = Parent(folder))
        {
            yield return folder;
        }
    }

    /// <summary>The rest of <paramref name="path"/> if it lies strictly inside <paramref name="folder"/>.</summary>
    public static string? Below(string folder, string path)
    {
        if (folder.Length == 0)
        {
            return path.Length > 0 ? path : null;
        }

        var isInside = path.Length > folder.Length + 1 && path[folder.Length] == '/' && path.StartsWith(folder, Comparison);
        return isInside ? path[(folder.Length + 1)..] : null;
    }

    /// <summary>From one absolute path to another; it starts with <c>..</c> or is absolute when it leads outside.</summary>
    public static string Between(string folder, string fullPath)
    {
        var path = Path.GetRelativePath(folder, fullPath);
        return path == "." ? "" : path.Replace(Path.DirectorySeparatorChar, '/');
    }

    public static bool LeadsOutside(string path) =>
        path == ".." || path.StartsWith("../", StringComparison.Ordinal) || Path.IsPathRooted(path);

    public static string Under(string folder, string path) =>
        path.Length == 0 ? folder : Path.Join(folder, path.Replace('/', Path.DirectorySeparatorChar));

    /// <summary>The empty path as users see it.</summary>
    public static string Shown(string path) => path.Length == 0 ? "." : path;
}

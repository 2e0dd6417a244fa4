namespace Externals.Model;

/// <summary>
/// Questions about the <c>folders</c> of a checkout. It holds those folders whole, and the files of its top folder.
/// An empty list is everything.
/// </summary>
public static class SparseFolders
{
    public static bool AreSame(IReadOnlyList<string> one, IReadOnlyList<string> other) => one.ToHashSet().SetEquals(other);

    /// <summary>Whether the path is one of the folders, or lies in one.</summary>
    public static bool Hold(IReadOnlyList<string> folders, string path) =>
        folders.Count == 0 || RelativePath.Ancestors(path).Append(path).Any(folders.Contains);

    /// <summary>The folders that are there only because a wanted one lies in them, outermost first.</summary>
    public static IReadOnlyList<string> OnTheWayTo(IReadOnlyList<string> folders) =>
        [.. folders.SelectMany(RelativePath.Ancestors).Where(above => !Hold(folders, above)).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>The outermost item that is left out and that is, or holds, this one; null if it stays.</summary>
    public static string? LeftOutPart(IReadOnlyList<string> folders, string path, bool isFolder)
    {
        var isTopFile = !isFolder && !path.Contains('/');
        if (isTopFile || Hold(folders, path))
        {
            return null;
        }

        bool LeadsNowhere(string part) => !folders.Any(folder => folder.StartsWith(part + "/", StringComparison.Ordinal));
        return RelativePath.Ancestors(path).Prepend(path).LastOrDefault(LeadsNowhere);
    }

    /// <summary>Whether the folder that an item lies in is left out.</summary>
    public static bool IsInLeftOutFolder(IReadOnlyList<string> folders, string path) =>
        path.Contains('/') && LeftOutPart(folders, RelativePath.Parent(path), isFolder: true) is not null;

    public static string Describe(IReadOnlyList<string> folders) =>
        folders.Count == 0 ? "all folders" : $"only {string.Join(", ", folders)}";
}

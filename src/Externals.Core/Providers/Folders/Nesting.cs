using Externals.Model;
using Externals.Platform;

namespace Externals.Providers;

/// <summary>Tells a folder's own files from those of the externals inside it. Inner paths are relative to the folder.</summary>
public static class Nesting
{
    /// <summary>Whether a folder is empty but for the inner paths and the folders that lead to them.</summary>
    public static bool HoldsOnly(string folder, IReadOnlyList<string> inner) =>
        new DirectoryInfo(folder)
            .EnumerateFileSystemInfos("*", Folders.Everything)
            .All(entry =>
                Transient.IsIn(entry.Name)
                || inner.Contains(entry.Name, RelativePath.Comparer)
                || (entry is DirectoryInfo && Within(entry.Name, inner) is { Count: > 0 } deeper && HoldsOnly(entry.FullName, deeper))
            );

    public static IReadOnlyList<FileChange> OwnChanges(string folder, IReadOnlyList<FileChange> changes, IReadOnlyList<string> inner)
    {
        var places = inner.ToHashSet(RelativePath.Comparer);
        return WithCheckoutsFolded([.. changes.Where(change => change.Kind != ChangeKind.Untracked || !IsForeign(change.Path))]);

        bool IsForeign(string path) =>
            Transient.IsIn(path)
            || RelativePath.Ancestors(path).Append(path).Any(places.Contains)
            || (
                Directory.Exists(RelativePath.Under(folder, path))
                && Within(path, inner) is { Count: > 0 } deeper
                && HoldsOnly(RelativePath.Under(folder, path), deeper)
            );
    }

    /// <summary>The outermost checkouts inside a folder, whether or not anything defines them.</summary>
    public static IEnumerable<string> CheckoutsIn(string folder) =>
        Subfolders(folder)
            .SelectMany(child =>
                ScmFolder.KindAt(child.FullName) is null
                    ? CheckoutsIn(child.FullName).Select(path => $"{child.Name}/{path}")
                    : [child.Name]
            );

    /// <summary>The real folders in a folder: no links, SCM folders or temporary ones.</summary>
    public static IEnumerable<DirectoryInfo> Subfolders(string folder) =>
        new DirectoryInfo(folder)
            .EnumerateDirectories("*", Folders.Everything)
            .Where(child => !Folders.IsUnspellable(child))
            .Where(child => !Folders.IsLink(child) && !ScmFolder.IsName(child.Name) && !Transient.IsIn(child.Name));

    /// <summary>The inner paths that lie in <paramref name="path"/>, relative to it.</summary>
    public static IReadOnlyList<string> Within(string path, IReadOnlyList<string> inner) =>
        [.. inner.Select(other => RelativePath.Below(path, other)).OfType<string>()];

    /// <summary>git lists another SCM's checkout file by file, SCM folder and all. Like a git checkout, it is one entry here.</summary>
    private static List<FileChange> WithCheckoutsFolded(List<FileChange> changes)
    {
        var checkouts = changes
            .Where(change => change.Kind == ChangeKind.Untracked)
            .SelectMany(change => RelativePath.Ancestors(change.Path))
            .Where(folder => ScmFolder.IsName(RelativePath.LastSegment(folder)))
            .Select(RelativePath.Parent)
            .ToHashSet();
        return checkouts.Count == 0
            ? changes
            :
            [
                .. changes
                    .Select(change =>
                        change.Kind == ChangeKind.Untracked
                        && RelativePath.Ancestors(change.Path).LastOrDefault(checkouts.Contains) is { } top
                            ? new FileChange(top, change.Kind)
                            : change
                    )
                    .DistinctBy(change => (change.Path, change.Kind)),
            ];
    }
}

using Externals.Model;
using Externals.Platform;

namespace Externals.Providers;

/// <summary>Tells a folder's own files from those of the externals inside it. Inner paths are relative to the folder.</summary>
public static class Nesting
{
    /// <summary>Whether a folder is empty but for the inner paths and the folders that lead to them.</summary>
    public static bool HoldsOnly(string folder, IReadOnlyList<string> inner)
    {
        return new DirectoryInfo(folder).EnumerateFileSystemInfos("*", Folders.Everything).All(IsForeign);

        bool IsForeign(FileSystemInfo entry)
        {
            if (Transient.IsIn(entry.Name) || inner.Contains(entry.Name, RelativePath.Comparer))
            {
                return true;
            }

            return entry is DirectoryInfo && OnlyLeadsTo(entry.FullName, Within(entry.Name, inner));
        }
    }

    public static IReadOnlyList<FileChange> OwnChanges(string folder, IReadOnlyList<FileChange> changes, IReadOnlyList<string> inner)
    {
        var places = inner.ToHashSet(RelativePath.Comparer);
        return WithCheckoutsFolded([.. changes.Where(change => change.Kind != ChangeKind.Untracked || !IsForeign(change.Path))]);

        bool IsForeign(string path)
        {
            if (Transient.IsIn(path) || RelativePath.Ancestors(path).Append(path).Any(places.Contains))
            {
                return true;
            }

            var fullName = RelativePath.Under(folder, path);
            return Directory.Exists(fullName) && OnlyLeadsTo(fullName, Within(path, inner));
        }
    }

    /// <summary>The outermost checkouts inside a folder, whether or not anything defines them.</summary>
    public static IEnumerable<string> CheckoutsIn(string folder) => Subfolders(folder).SelectMany(CheckoutsAt);

    /// <summary>The real folders in a folder: no links, SCM folders or temporary ones.</summary>
    public static IEnumerable<DirectoryInfo> Subfolders(string folder) =>
        new DirectoryInfo(folder)
            .EnumerateDirectories("*", Folders.Everything)
            .Where(child => !Folders.IsUnspellable(child))
            .Where(child => !Folders.IsLink(child) && !ScmFolder.IsName(child.Name) && !Transient.IsIn(child.Name));

    /// <summary>The inner paths that lie in <paramref name="path"/>, relative to it.</summary>
    public static IReadOnlyList<string> Within(string path, IReadOnlyList<string> inner) =>
        [.. inner.Select(other => RelativePath.Below(path, other)).OfType<string>()];

    private static bool OnlyLeadsTo(string folder, IReadOnlyList<string> inner) => inner.Count > 0 && HoldsOnly(folder, inner);

    /// <summary>The folder itself if it is a checkout, or else the checkouts in it; relative to its parent.</summary>
    private static IEnumerable<string> CheckoutsAt(DirectoryInfo folder)
    {
        if (ScmFolder.KindAt(folder.FullName) is not null)
        {
            return [folder.Name];
        }

        return CheckoutsIn(folder.FullName).Select(path => $"{folder.Name}/{path}");
    }

    /// <summary>
    /// git lists another SCM's checkout file by file, SCM folder and all. Like a git checkout, it is one entry here.
    /// </summary>
    private static List<FileChange> WithCheckoutsFolded(List<FileChange> changes)
    {
        var checkouts = changes
            .Where(change => change.Kind == ChangeKind.Untracked)
            .SelectMany(change => RelativePath.Ancestors(change.Path))
            .Where(folder => ScmFolder.IsName(RelativePath.LastSegment(folder)))
            .Select(RelativePath.Parent)
            .ToHashSet();
        if (checkouts.Count == 0)
        {
            return changes;
        }

        return [.. changes.Select(Folded).DistinctBy(change => (change.Path, change.Kind))];

        FileChange Folded(FileChange change)
        {
            if (change.Kind != ChangeKind.Untracked)
            {
                return change;
            }

            var outermost = RelativePath.Ancestors(change.Path).LastOrDefault(checkouts.Contains);
            return outermost is null ? change : new FileChange(outermost, change.Kind);
        }
    }
}

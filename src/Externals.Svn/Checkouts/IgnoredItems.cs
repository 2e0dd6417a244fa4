using Externals.Model;
using Externals.Platform;
using Externals.Svn.Client;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>Finds what svn ignores: whatever lies in a versioned folder and is not in its full status.</summary>
internal static class IgnoredItems
{
    /// <summary>Of a working copy and of the working copies of the externals in it, relative to the former.</summary>
    public static List<string> In(Subversion svn, Wanted place)
    {
        var inner = ExternalsIn(place.Folder);
        List<string> roots = [place.Folder, .. inner.Where(IsWorkingCopy)];
        var items = svn.Local((client, call) => client.Status(roots, all: true, call));
        var known = items.Select(item => item.Path).Concat(inner).ToHashSet(RelativePath.Comparer);
        return
        [
            .. items
                .Where(item => item.State is not (SvnItemState.Unversioned or SvnItemState.External or SvnItemState.Obstructed))
                .Select(item => new DirectoryInfo(item.Path))
                .Where(folder => folder.Exists && !Folders.IsLink(folder))
                .SelectMany(folder => folder.EnumerateFileSystemInfos("*", Folders.Everything))
                .Where(entry => entry.Name != ".svn" && !known.Contains(entry.FullName))
                .Select(entry => RelativePath.Between(place.Folder, entry.FullName))
                .Distinct(),
        ];
    }

    private static bool IsWorkingCopy(string folder) => File.Exists(WorkingCopyDatabase.FileOf(folder));

    /// <summary>At any depth, and whether or not they are still defined.</summary>
    private static List<string> ExternalsIn(string root)
    {
        var paths = WorkingCopyDatabase.With(root, database => database.ReadExternals()).ConvertAll(record => record.Path);
        var nested = paths.Where(path => IsWorkingCopy(path) && !Folders.IsLink(new DirectoryInfo(path)));
        return [.. paths, .. nested.SelectMany(ExternalsIn)];
    }
}

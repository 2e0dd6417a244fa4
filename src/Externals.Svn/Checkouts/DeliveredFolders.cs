using Externals.Model;
using Externals.Platform;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>Finds the folders whose <c>.git</c> is an item of a working copy, under any name that the disk takes for it.</summary>
internal static class DeliveredFolders
{
    public static IReadOnlyList<string> Among(Subversion svn, IReadOnlyList<string> folders)
    {
        var suspects = folders
            .Where(folder => WorkingCopyDatabase.RootAbove(folder) is not null)
            .ToLookup(folder => DiskSpelling.Of(Path.Join(SafePath.RealPath(folder), ".git")), RelativePath.Comparer);
        List<string> paths = [.. suspects.Select(group => group.Key)];
        var versioned = OperatingSystem.IsWindows() ? AsWindowsNamesThem(paths) : AskSvn(svn, paths);
        return [.. versioned.SelectMany(path => suspects[path]).Distinct()];
    }

    private static IEnumerable<string> AskSvn(Subversion svn, List<string> paths)
    {
        try
        {
            return paths.Count == 0 ? [] : svn.Local((client, call) => client.Info(paths, call)).Select(info => info.Path!);
        }
        catch (ExternalsException error) when (error.Id == ErrorId.ScmNotInstalled)
        {
            // Then nothing was fetched with it, and git externals must go on working.
            return [];
        }
    }

    /// <summary>svn finds an item only by its exact letters, whereas LIKE ignores their case as Windows does.</summary>
    private static IEnumerable<string> AsWindowsNamesThem(List<string> paths) =>
        paths.Select(WorkingCopyDatabase.RootAbove).OfType<string>().Distinct().SelectMany(ItemsNamedLikeGit);

    /// <summary>With the top folder, since a <c>.git</c> may be a working copy itself.</summary>
    private static List<string> ItemsNamedLikeGit(string root) =>
        WorkingCopyDatabase.With(root, database =>
            database.Query(
                """
                SELECT local_relpath FROM nodes
                WHERE presence IN ('normal', 'incomplete') AND (local_relpath LIKE '%.git%' OR local_relpath = '')
                """,
                row => Path.GetFullPath(RelativePath.Under(root, row.GetString(0)))
            )
        );
}

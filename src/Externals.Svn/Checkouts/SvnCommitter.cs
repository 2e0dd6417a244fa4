using Externals.Model;
using Externals.Svn.Client;
using Externals.Svn.FileExternals;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>Commits working copies and file externals of one repository.</summary>
internal sealed class SvnCommitter(Subversion svn, string url, string message, IReadOnlyList<string> options)
{
    /// <summary>The last revision that was made; null if there was nothing to commit.</summary>
    public long? Commit(IReadOnlyList<Wanted> places)
    {
        var paths = places.Select(place => place.Folder).ToList();
        var loose = paths.Where(IsInUnversionedFolder).ToList();
        var others = paths.Except(loose).ToList();
        WarnOfMissing(others);

        long? revision = null;
        foreach (var files in loose.GroupBy(WorkingCopyDatabase.RootOf))
        {
            // Their folders are added for the moment, so a working copy that holds them would commit those too.
            var company = others.Exists(path => files.Any(file => Holds(path, file))) || files.Count() < loose.Count ? [] : others;
            revision = After(revision, () => WorkingCopyLock.Change(svn, files.Key, () =>
                    TemporaryChange.Holding(files.Key, files).During(svn, () => Send([.. files, .. company]))
                ));
            others = [.. others.Except(company)];
        }

        return After(revision, () => Send(others));
    }

    private static bool Holds(string folder, string file) =>
        Directory.Exists(folder) && WorkingCopyDatabase.RootOf(folder) == WorkingCopyDatabase.RootOf(file);

    private static bool IsInUnversionedFolder(string path) =>
        !Directory.Exists(path)
        && WorkingCopyDatabase.With(path, database => !database.IsVersioned(database.FoldersAbove(path).First()));

    private static long? After(long? earlier, Func<long?> commit)
    {
        try
        {
            return commit() ?? earlier;
        }
        catch (ExternalsException error) when (earlier is not null)
        {
            throw error.Advise($"File externals in unversioned folders did go in, as revision {earlier}.");
        }
    }

    private long? Send(List<string> paths) =>
        paths.Count == 0 ? null : svn.Remote(url, (client, call) => client.Commit(paths, message, call), options);

    private void WarnOfMissing(List<string> paths)
    {
        var items = svn.Local((client, call) => client.Status(paths, all: false, call));
        foreach (var item in items.Where(item => item.State == SvnItemState.Missing))
        {
            svn.Run.Reporter.Warn($"'{item.Path}' is missing, which Subversion does not commit. Run 'svn rm' on it to delete it.");
        }
    }
}

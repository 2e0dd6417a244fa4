using Externals.Platform;
using Externals.Providers;
using Externals.Svn.FileExternals;
using Externals.Svn.History;

namespace Externals.Svn.Properties;

/// <summary>
/// Makes a change of several steps one step for all threads and processes of this module, which svn's own lock does not.
/// </summary>
internal static class WorkingCopyLock
{
    /// <summary>Makes a change under the lock and in the journal, after clearing up one that was killed.</summary>
    public static T Change<T>(Subversion svn, string folder, Func<T> change)
    {
        var root = WorkingCopyDatabase.RootOf(folder);
        var state = Path.Join(root, ".svn");
        using var held = FileLock.Take(Transient.Lock(WorkingCopyDatabase.FileOf(root)), svn.Run.Cancellation);
        Journal.Recover(state, (_, _) => Recover(svn, root), svn.Run.Cancellation);
        SvnSnapshot.Before(root);
        return Journal.Record(state, "property", change, svn.Run.Cancellation);
    }

    public static void Change(Subversion svn, string folder, Action change) =>
        Change(svn, folder, () =>
        {
            change();
            return true;
        });

    /// <summary>Clears up after a change that was cut short.</summary>
    public static void Recover(Subversion svn, string root)
    {
        SvnSnapshot.BeforeCleanup(root);
        svn.Local((client, call) => client.Cleanup(root, call));
        WorkingCopyDatabase.Write(root, database => database.RestoreLostMarks());
        TemporaryChange.Recover(svn, root);
        EditedFileExternals.PutBack(svn, root);
    }
}

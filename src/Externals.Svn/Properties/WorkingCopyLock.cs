using Externals.Checkouts;
using Externals.Files;

namespace Externals.Svn.Properties;

/// <summary>Makes reading and setting a property one step for all processes of this module, which svn's own lock does not.</summary>
internal static class WorkingCopyLock
{
    public static IDisposable Take(string folder, CancellationToken cancellation) =>
        FileLock.Take(
            Transient.Lock(
                WorkingCopyDatabase.FileOf(
                    WorkingCopyDatabase.RootAbove(folder)
                        ?? throw new ExternalsException(ErrorId.NotCheckedOut, $"'{folder}' is in no Subversion working copy.")
                )
            ),
            cancellation
        );

    /// <summary>Makes a local change under the lock and in the journal, after clearing up one that was killed.</summary>
    public static T Change<T>(Subversion svn, string folder, Func<T> change)
    {
        using var held = Take(folder, svn.Run.Cancellation);
        var root = WorkingCopyDatabase.RootAbove(folder)!;
        var state = ScmFolder.Find(root, Scm.Svn)!;
        Journal.Recover(state, (_, _) => svn.Local((client, call) => client.Cleanup(root, call)), svn.Run.Cancellation);
        return Journal.Record(state, "property", change, svn.Run.Cancellation);
    }
}

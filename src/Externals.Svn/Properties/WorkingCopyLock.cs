using Externals.Files;

namespace Externals.Svn.Properties;

/// <summary>Makes reading and setting a property one step for all processes of this module, which svn's own lock does not.</summary>
internal static class WorkingCopyLock
{
    public static IDisposable Take(string folder, CancellationToken cancellation) => FileLock.Take(
        Transient.Lock(WorkingCopyDatabase.FileOf(
            WorkingCopyDatabase.RootAbove(folder) ?? throw new ExternalsException(ErrorId.NotCheckedOut, $"'{folder}' is in no Subversion working copy."))),
        cancellation);
}

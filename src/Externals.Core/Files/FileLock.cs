using System.Diagnostics;

namespace Externals.Files;

/// <summary>A lock between processes. The system releases it when its holder dies, so a file that a kill leaves behind blocks nobody.</summary>
public static class FileLock
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static IDisposable Take(string file, CancellationToken cancellation)
    {
        for (var waited = Stopwatch.StartNew(); ; cancellation.ThrowIfCancellationRequested())
        {
            try
            {
                // Opening would follow a link that a hostile checkout has put in the lock's place.
                if (new FileInfo(file).LinkTarget is not null)
                {
                    throw new ExternalsException(ErrorId.UnsafePath, $"'{file}' is a symbolic link. Delete it, then run the command again.");
                }

                return new FileStream(file, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
            }
            catch (Exception error) when (IsHeld(error, waited.Elapsed))
            {
                if (waited.Elapsed > Patience)
                {
                    throw new ExternalsException(ErrorId.Locked, $"Another process holds '{file}'. Run the command again when it has finished.", error);
                }

                cancellation.WaitHandle.WaitOne(Random.Shared.Next(5, 40));
            }
        }
    }

    private static bool IsHeld(Exception error, TimeSpan waited) => error switch
    {
        // EWOULDBLOCK on Linux and macOS, and Windows' sharing violation.
        IOException { HResult: 11 or 35 or unchecked((int)0x80070020) } => true,

        // Windows denies access to a file for the moment in which it is being deleted.
        UnauthorizedAccessException => OperatingSystem.IsWindows() && waited < TimeSpan.FromSeconds(1),
        _ => false,
    };
}

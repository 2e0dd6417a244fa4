using System.Diagnostics;

namespace Externals.Platform;

/// <summary>
/// Windows refuses to rename or delete what a program has open. Virus scanners and indexers open every new file for a moment,
/// so a refusal is worth waiting out.
/// </summary>
internal static class HeldFiles
{
    private const int AccessDenied = unchecked((int)0x80070005);
    private const int SharingViolation = ExternalsException.SharingViolation;
    private const int LockViolation = ExternalsException.LockViolation;

    // A deleted file stays in its folder until the last program has closed it.
    private const int FolderNotEmpty = unchecked((int)0x80070091);

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    /// <summary>Repeats <paramref name="change"/> while Windows refuses it, until <paramref name="patience"/> is used up.</summary>
    /// <param name="change">A rename or deletion, which must be safe to repeat.</param>
    /// <param name="patience">How long to keep trying.</param>
    /// <param name="failure">How the error starts, such as "'x' cannot be deleted".</param>
    /// <param name="cancellation">Ends the wait, but does not prevent the first try.</param>
    public static void Outwait(Action change, TimeSpan patience, string failure, CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                change();
                return;
            }
            catch (Exception error) when (IsRefusal(error))
            {
                if (waited.Elapsed >= patience)
                {
                    throw StillHeld(failure, error);
                }

                cancellation.WaitHandle.WaitOne(Pause);
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    public static bool IsRefusal(Exception error) =>
        OperatingSystem.IsWindows() && error.HResult is AccessDenied or SharingViolation or LockViolation or FolderNotEmpty;

    // Windows gives the same answer for a missing permission.
    private static ExternalsException StillHeld(string failure, Exception error) =>
        new(
            ErrorId.FileAccessFailed,
            $"{failure}. Most likely a program has a file open there, or has it as its current folder. "
                + $"Close that program or check the permissions, then run the command again. Windows says: {error.Message}",
            error
        );
}

using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Externals.Svn.Dumps;

/// <summary>
/// Has Linux send a growing file to the disk and forget it. Left alone, a dump of many gigabytes pushes everything else out of the
/// file cache, and slows down as it does. The writer never waits for this.
/// </summary>
internal sealed class WriteBehind : IDisposable
{
    // A smaller file is written faster with both cores to itself.
    private const long Onset = 1024 * 1024 * 1024;
    private const long Step = 32 * 1024 * 1024;
    private const int DontNeed = 4;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(10);

    private readonly ManualResetEventSlim isOver = new(false, spinCount: 0);
    private readonly Thread follower;

    private WriteBehind(SafeFileHandle file)
    {
        follower = new Thread(() => Follow(file)) { IsBackground = true };
        follower.Start();
    }

    /// <summary>Null where the system has no such call. The file must stay open until the result is disposed of.</summary>
    public static WriteBehind? Start(FileStream file) =>
        OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture is Architecture.X64 or Architecture.Arm64
            ? new WriteBehind(file.SafeFileHandle)
            : null;

    public void Dispose()
    {
        isOver.Set();
        follower.Join();
        isOver.Dispose();
    }

    private void Follow(SafeFileHandle file)
    {
        try
        {
            for (var sent = 0L; !isOver.Wait(Pause);)
            {
                // One call starts writing the new part, and drops what earlier calls have got written by now.
                while (!isOver.IsSet && RandomAccess.GetLength(file) >= Math.Max(Onset, sent + Step))
                {
                    sent += Step;
                    _ = Advise((int)file.DangerousGetHandle(), 0, sent, DontNeed);
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or TypeLoadException)
        {
            // It is only advice, and the writer meets whatever is wrong with the file.
        }
    }

    [DllImport("libc", EntryPoint = "posix_fadvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Advise(int descriptor, long offset, long length, int advice);
}

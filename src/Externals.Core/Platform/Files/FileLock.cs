using System.Diagnostics;
using System.Text;

namespace Externals.Platform;

/// <summary>
/// A lock between processes. The system releases it when its holder dies, so a file that a kill leaves behind blocks nobody.
/// The file names the program that the holder last started, which may have outlived it and which the next holder ends.
/// </summary>
public sealed class FileLock : IDisposable
{
    private const int NoteLength = 96;

    [ThreadStatic]
    private static List<FileLock>? heldByThread;

    private readonly List<FileLock> held;
    private readonly FileStream stream;

    private FileLock(FileStream stream)
    {
        this.stream = stream;
        heldByThread ??= [];
        held = heldByThread;
        var note = new byte[NoteLength];
        var length = RandomAccess.Read(stream.SafeFileHandle, note, 0);
        if (length == NoteLength)
        {
            EndedOrphan = ProcessTree.End(Encoding.ASCII.GetString(note).TrimEnd());
        }

        held.Add(this);
    }

    /// <summary>Whether a program of a holder that was killed had been at work until now.</summary>
    public bool EndedOrphan { get; }

    // The holder that a hook waits for is most likely waiting for that hook.
    private static TimeSpan Patience => Hook.IsRunning ? TimeSpan.FromSeconds(10) : TimeSpan.FromMinutes(5);

    /// <summary>Whether somebody holds the lock at this moment. Nothing is written.</summary>
    public static bool IsTaken(string file)
    {
        try
        {
            using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.None);
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return IsHeld(error, TimeSpan.Zero);
        }
    }

    public static FileLock Take(string file, CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                // Opening would follow a link that a hostile checkout has put in the lock's place.
                if (new FileInfo(file).LinkTarget is not null)
                {
                    throw new ExternalsException(
                        ErrorId.UnsafePath,
                        $"'{file}' is a symbolic link. Delete it, then run the command again."
                    );
                }

                return new FileLock(
                    new FileStream(file, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 1, FileOptions.DeleteOnClose)
                );
            }
            catch (Exception error) when (IsHeld(error, waited.Elapsed))
            {
                if (waited.Elapsed > Patience)
                {
                    throw new ExternalsException(
                        ErrorId.Locked,
                        $"Another process holds '{file}'. Run the command again when it has finished.",
                        error
                    );
                }

                cancellation.WaitHandle.WaitOne(Random.Shared.Next(5, 40));
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    public void Dispose()
    {
        held.Remove(this);
        stream.Dispose();
    }

    /// <summary>Names a program in each lock that the calling thread holds.</summary>
    internal static void NoteChild(Process child)
    {
        if (heldByThread is not { Count: > 0 } locks || ProcessTree.Identify(child) is not { } identity)
        {
            return;
        }

        var note = Encoding.ASCII.GetBytes(identity.PadRight(NoteLength));
        try
        {
            foreach (var fileLock in locks)
            {
                RandomAccess.Write(fileLock.stream.SafeFileHandle, note, 0);
            }
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            // The disk is full, which the program is about to say itself.
        }
    }

    private static bool IsHeld(Exception error, TimeSpan waited) =>
        error switch
        {
            // EWOULDBLOCK on Linux and macOS, and Windows' sharing violation.
            IOException { HResult: 11 or 35 or unchecked((int)0x80070020) } => true,

            // Windows denies access to a file for the moment in which it is being deleted.
            UnauthorizedAccessException => OperatingSystem.IsWindows() && waited < TimeSpan.FromSeconds(1),
            _ => false,
        };
}

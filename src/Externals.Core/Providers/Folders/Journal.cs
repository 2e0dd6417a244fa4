using Externals.Platform;

namespace Externals.Providers;

/// <summary>
/// A note in a checkout's SCM folder for as long as it is being changed.
/// It tells the next run that the locks and half-written files are ours.
/// </summary>
public static class Journal
{
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MissedBeats = TimeSpan.FromSeconds(5);

    public static T Record<T>(string? scmFolder, string note, Func<T> change, CancellationToken cancellation)
    {
        if (scmFolder is null)
        {
            return change();
        }

        using var held = Lock(scmFolder, cancellation);

        // A command that repairs nothing, such as a status that fetches, must leave earlier notes for one that does.
        var earlier = Notes(scmFolder);
        var since = File.GetLastWriteTimeUtc(FileIn(scmFolder));
        void Write(string[] notes)
        {
            TextFile.Write(FileIn(scmFolder), string.Join('\n', notes));
            if (earlier.Length > 0)
            {
                File.SetLastWriteTimeUtc(FileIn(scmFolder), since);
            }
        }

        Write([note, .. earlier]);
        var pulse = new Timer(_ => Pulse(scmFolder), null, Beat, Beat);
        var endedInOrder = false;
        try
        {
            var result = change();
            endedInOrder = true;
            return result;
        }
        catch (ExternalsException error)
            when (error.Id is not (ErrorId.ScmFailed or ErrorId.ServerStalled or ErrorId.FileAccessFailed))
        {
            // The program gave a reason of its own.
            endedInOrder = true;
            throw;
        }
        finally
        {
            pulse.DisposeAsync().AsTask().Wait(CancellationToken.None);
            if (!endedInOrder)
            {
                Pulse(scmFolder);
            }
            else if (earlier.Length > 0)
            {
                Write(earlier);
            }
            else
            {
                Clear(scmFolder);
            }
        }
    }

    public static bool IsPending(string scmFolder) => File.Exists(FileIn(scmFolder));

    /// <summary>Whether this process is a hook of a command that is changing the checkout right now.</summary>
    public static bool IsBusyWithCaller(string? scmFolder) => Hook.IsRunning && scmFolder is not null && IsBeingWritten(scmFolder);

    /// <summary>Calls <paramref name="look"/> at a checkout that nobody is changing, not even a program that has outlived a kill.</summary>
    public static void AtRest(string scmFolder, Action look, CancellationToken cancellation)
    {
        using var held = Lock(scmFolder, cancellation);
        look();
    }

    /// <summary>The notes of changes that were cut short, and that nobody has cleared up yet.</summary>
    public static IReadOnlyList<string> Abandoned(string scmFolder)
    {
        try
        {
            return IsPending(scmFolder) && !IsBeingWritten(scmFolder) ? Notes(scmFolder) : [];
        }
        catch (FileNotFoundException)
        {
            // Its writer has just finished.
            return [];
        }
    }

    /// <summary>
    /// The latest time at which the change of a pending note can have written something. What is newer is somebody else's.
    /// </summary>
    public static DateTime EndOf(string scmFolder) =>
        new[] { FileIn(scmFolder), PulseIn(scmFolder) }.Max(File.GetLastWriteTimeUtc) + MissedBeats;

    /// <summary>
    /// Calls <paramref name="repair"/> with each note, newest first, and the time of the oldest, unless its writer is alive and goes
    /// on to finish.
    /// </summary>
    public static void Recover(string scmFolder, Action<string, DateTime> repair, CancellationToken cancellation)
    {
        using var held = Lock(scmFolder, cancellation);
        foreach (var note in Notes(scmFolder))
        {
            repair(note, File.GetLastWriteTimeUtc(FileIn(scmFolder)));
        }

        Transient.Sweep(FileIn(scmFolder));
        Clear(scmFolder);
    }

    private static bool IsBeingWritten(string scmFolder) => FileLock.IsTaken(Transient.Lock(FileIn(scmFolder)));

    private static string[] Notes(string scmFolder) => IsPending(scmFolder) ? File.ReadAllText(FileIn(scmFolder)).Split('\n') : [];

    private static FileLock Lock(string scmFolder, CancellationToken cancellation)
    {
        var held = FileLock.Take(Transient.Lock(FileIn(scmFolder)), cancellation);
        if (held.EndedOrphan && IsPending(scmFolder))
        {
            Pulse(scmFolder);
        }

        return held;
    }

    private static void Pulse(string scmFolder)
    {
        try
        {
            File.WriteAllBytes(PulseIn(scmFolder), []);
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            // Without it the next run takes less for ours, which is the safe side.
        }
    }

    private static void Clear(string scmFolder)
    {
        Folders.Delete(PulseIn(scmFolder));
        Folders.Delete(FileIn(scmFolder));
    }

    private static string FileIn(string scmFolder) => Path.Join(scmFolder, "externals-journal");

    private static string PulseIn(string scmFolder) => Path.Join(scmFolder, "externals-pulse");
}

using Externals.Files;

namespace Externals.Checkouts;

/// <summary>A note in a checkout's SCM folder for as long as it is being changed. It tells the next run that the locks and half-written files are ours.</summary>
public static class Journal
{
    public static T Record<T>(string? scmFolder, string note, Func<T> change, CancellationToken cancellation)
    {
        if (scmFolder is null)
        {
            return change();
        }

        var file = FileIn(scmFolder);
        using var held = FileLock.Take(Transient.Lock(file), cancellation);
        File.WriteAllText(file, note);
        try
        {
            var result = change();
            File.Delete(file);
            return result;
        }
        catch (ExternalsException error) when (error.Id is not (ErrorId.ScmFailed or ErrorId.ServerStalled or ErrorId.FileAccessFailed))
        {
            // The program gave a reason, so it ended in good order.
            File.Delete(file);
            throw;
        }
    }

    public static bool IsPending(string scmFolder) => File.Exists(FileIn(scmFolder));

    /// <summary>Calls <paramref name="repair"/> with the note and its time, unless its writer is alive and goes on to finish.</summary>
    public static void Recover(string scmFolder, Action<string, DateTime> repair, CancellationToken cancellation)
    {
        var file = FileIn(scmFolder);
        using var held = FileLock.Take(Transient.Lock(file), cancellation);
        if (File.Exists(file))
        {
            repair(File.ReadAllText(file), File.GetLastWriteTimeUtc(file));
            File.Delete(file);
        }
    }

    private static string FileIn(string scmFolder) => Path.Join(scmFolder, "externals-journal");
}

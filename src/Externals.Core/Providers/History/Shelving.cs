using Externals.Platform;

namespace Externals.Providers;

/// <summary>Nothing is deleted outright: it goes into the history. Where that cannot be written, only -Force goes on.</summary>
public static class Shelving
{
    /// <summary>Null where there is nothing to keep.</summary>
    public static Shelf? Open(Run run, string path, bool force)
    {
        void RefuseOrWarn(Exception error)
        {
            if (!force)
            {
                throw new ExternalsException(
                    ErrorId.FileAccessFailed,
                    $"'{path}' cannot be kept in the history, so it stays: {error.Message.TrimEnd('.')}. "
                        + "Free some space, as with Clear-ExternalsHistory, or pass -Force to delete it for good.",
                    error
                );
            }

            run.Reporter.Warn($"'{path}' is deleted for good, because it cannot be kept in the history: {error.Message}");
        }

        try
        {
            var shelf = Recorder.Current?.ShelfFor(path);
            shelf?.OnFailure = RefuseOrWarn;
            return shelf;
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            RefuseOrWarn(error);
            return null;
        }
    }

    /// <summary>Moves a checkout into the history, but for the paths in it that are to stay.</summary>
    public static void TakeAway(Run run, string folder, IReadOnlyList<string> kept, bool force)
    {
        using var shelf = Open(run, folder, force);
        WarnOf(run, Staging.TakeAway(folder, kept, shelf, run.Cancellation));
    }

    public static void WarnOf(Run run, IReadOnlyList<string> leftovers)
    {
        foreach (var path in leftovers)
        {
            run.Reporter.Warn($"The old checkout is left in '{path}', most likely because a program has a file open. Delete it later.");
        }
    }
}

using System.Diagnostics;
using SharpSvn;

namespace Externals.Svn.Windows;

/// <summary>
/// Shows the progress of a request, and ends it when it is cancelled or the server falls silent. Subversion cannot be interrupted
/// while it waits on a socket, so the request has a thread of its own, which is left behind if it does not stop when asked.
/// </summary>
internal sealed class Watch(Action<string>? show, CancellationToken cancellation)
{
    // Subversion asks whether to stop far more often than this while it works, and twice a second while it waits for an HTTP server.
    private const int BusyQuestionsPerSecond = 20;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private int news;
    private int questions;
    private volatile bool isGivenUp;

    public void Attach(SvnClient client)
    {
        client.Cancel += (_, question) =>
        {
            Interlocked.Increment(ref questions);
            question.Cancel = isGivenUp || cancellation.IsCancellationRequested;
        };
        client.Notify += (_, change) => Report(change.Path ?? "");
        client.Progress += (_, transfer) => Report($"{transfer.Progress / 1024} KiB transferred");
    }

    public T Over<T>(Func<T> request)
    {
        var task = Task.Factory.StartNew(request, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var limit = Limits.Stall;
        var silence = Stopwatch.StartNew();
        while (Task.WaitAny([task], Tick) < 0)
        {
            if (HasShownLife())
            {
                silence.Restart();
            }

            if (cancellation.IsCancellationRequested || silence.Elapsed >= limit)
            {
                return GiveUp(task, limit);
            }
        }

        return task.GetAwaiter().GetResult();
    }

    /// <summary>Whether there has been news or work since the last call.</summary>
    private bool HasShownLife()
    {
        var isBusy = Interlocked.Exchange(ref questions, 0) > BusyQuestionsPerSecond * Tick.TotalSeconds;
        var hasNews = Interlocked.Exchange(ref news, 0) > 0;
        return isBusy || hasNews;
    }

    /// <summary>Asks the request to stop. It may still finish in the time that it gets for that.</summary>
    private T GiveUp<T>(Task<T> task, TimeSpan limit)
    {
        isGivenUp = true;
        Task.WaitAny([task], Grace);
        cancellation.ThrowIfCancellationRequested();
        if (task.IsCompletedSuccessfully)
        {
            return task.Result;
        }

        throw new ExternalsException(
            ErrorId.ServerStalled,
            $"The server sent nothing for {limit.TotalSeconds:0} seconds. Try again, or set EXTERNALS_TIMEOUT to wait longer."
        );
    }

    private void Report(string text)
    {
        Interlocked.Increment(ref news);
        if (!isGivenUp)
        {
            show?.Invoke(text);
        }
    }
}

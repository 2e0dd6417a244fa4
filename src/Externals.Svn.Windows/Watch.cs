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
        var (limit, silence) = (Limits.Stall, Stopwatch.StartNew());
        while (Task.WaitAny([task], Tick) < 0)
        {
            var isBusy = Interlocked.Exchange(ref questions, 0) > BusyQuestionsPerSecond * Tick.TotalSeconds;
            if (Interlocked.Exchange(ref news, 0) > 0 || isBusy)
            {
                silence.Restart();
            }

            if (cancellation.IsCancellationRequested || silence.Elapsed >= limit)
            {
                isGivenUp = true;
                Task.WaitAny([task], Grace);
                cancellation.ThrowIfCancellationRequested();
                return task.IsCompletedSuccessfully
                    ? task.Result
                    : throw new ExternalsException(
                        ErrorId.ServerStalled,
                        $"The server sent nothing for {limit.TotalSeconds:0} seconds. Try again, or set EXTERNALS_TIMEOUT to wait longer."
                    );
            }
        }

        return task.GetAwaiter().GetResult();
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

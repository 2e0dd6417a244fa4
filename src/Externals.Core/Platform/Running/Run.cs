using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Externals.Platform;

/// <summary>One invocation of a cmdlet: where it reports, when it must stop, and how much it may do at once.</summary>
public sealed class Run(IReporter reporter, CancellationToken cancellation) : IDisposable
{
    public const int DefaultThrottleLimit = 8;

    private static readonly AsyncLocal<Action<string>?> CurrentBar = new();

    private readonly ConcurrentDictionary<Type, Lazy<object>> shared = new();

    public IReporter Reporter => reporter;

    public CancellationToken Cancellation => cancellation;

    public int ThrottleLimit { get; init; } = DefaultThrottleLimit;

    /// <summary>The caller vouches for every <c>scm_opts</c> in the definitions.</summary>
    public bool TrustOptions { get; init; }

    /// <summary>Sets the text of the progress bar of the item that the calling thread works on.</summary>
    public static Action<string>? Activity => CurrentBar.Value;

    /// <summary>
    /// The run's one object of a type, such as its open connections. It is made on first use, and disposed of with the run.
    /// </summary>
    public T Shared<T>(Func<T> create)
        where T : class => (T)shared.GetOrAdd(typeof(T), _ => new Lazy<object>(create)).Value;

    public void Dispose()
    {
        foreach (var made in shared.Values.Where(entry => entry.IsValueCreated))
        {
            (made.Value as IDisposable)?.Dispose();
        }
    }

    /// <summary>
    /// Runs <paramref name="work"/>; an expected failure is reported against <paramref name="target"/> and gives false.
    /// </summary>
    public bool Attempt(string subject, object? target, Action work)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            work();
            return true;
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            cancellation.ThrowIfCancellationRequested();
            reporter.Fail(ExternalsException.From(error).About(subject), target);
            return false;
        }
    }

    public CommandResult Execute(Command command)
    {
        reporter.Verbose(command.Folder is null ? $"{command}" : $"{command.Folder}: {command}");
        return Processes.Run(command, cancellation);
    }

    /// <summary>Works through <paramref name="items"/> in parallel, with a bar for the whole and one for each item in hand.</summary>
    public void ForEach<T>(string activity, IReadOnlyList<T> items, Func<T, string> label, Action<T> work)
    {
        if (items.Count == 0)
        {
            return;
        }

        var done = 0;
        reporter.Show(new Progress(0, activity, $"0 of {items.Count}", 0));
        Spread(items.Count, ThrottleLimit, (worker, index) =>
        {
            var bar = new Progress(worker + 1, label(items[index]), "working");
            var shown = Stopwatch.StartNew();
            CurrentBar.Value = text =>
            {
                if (text.Length > 0 && shown.ElapsedMilliseconds > 200)
                {
                    shown.Restart();
                    reporter.Show(bar with { Status = text });
                }
            };
            reporter.Show(bar);
            work(items[index]);
            CurrentBar.Value = null;
            var count = Interlocked.Increment(ref done);
            reporter.Show(bar with { IsDone = true });
            reporter.Show(new Progress(0, activity, $"{count} of {items.Count}", 100 * count / items.Count, count == items.Count));
        });
    }

    /// <summary>Maps <paramref name="items"/> in parallel and keeps their order. The first exception ends it.</summary>
    public TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> map, int? workers = null)
    {
        var results = new TResult[items.Count];
        Spread(items.Count, workers ?? ThrottleLimit, (_, index) => results[index] = map(items[index]));
        return results;
    }

    // The work blocks on processes and native calls, so it gets threads of its own instead of the shared pool.
    private void Spread(int count, int workers, Action<int, int> work)
    {
        var next = -1;
        ExceptionDispatchInfo? failure = null;
        void Work(int worker)
        {
            try
            {
                while (failure is null)
                {
                    var index = Interlocked.Increment(ref next);
                    if (index >= count)
                    {
                        return;
                    }

                    cancellation.ThrowIfCancellationRequested();
                    work(worker, index);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }

        var threads = Enumerable
            .Range(1, Math.Max(0, Math.Min(count, workers) - 1))
            .Select(worker => new Thread(() => Work(worker)) { IsBackground = true })
            .ToList();
        threads.ForEach(thread => thread.Start());
        Work(0);
        threads.ForEach(thread => thread.Join());
        failure?.Throw();
    }
}

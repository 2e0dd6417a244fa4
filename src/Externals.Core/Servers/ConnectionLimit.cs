namespace Externals.Servers;

/// <summary>Caps the connections that are open at once; the cap can only fall.</summary>
internal sealed class ConnectionLimit(int limit)
{
    private readonly object gate = new();
    private int open;

    public int Limit { get; private set; } = limit;

    /// <summary>How many more may be opened at this moment.</summary>
    public int Room => Math.Max(0, Limit - Volatile.Read(ref open));

    public T Within<T>(Func<T> connect, CancellationToken cancellation)
    {
        lock (gate)
        {
            while (open >= Limit)
            {
                Monitor.Wait(gate, 100);
                cancellation.ThrowIfCancellationRequested();
            }

            open++;
        }

        try
        {
            return connect();
        }
        finally
        {
            lock (gate)
            {
                open--;
                Monitor.Pulse(gate);
            }
        }
    }

    /// <summary>Halves the cap once for all the connections that failed under <paramref name="failedAt"/>.</summary>
    public void Halve(int failedAt)
    {
        lock (gate)
        {
            Limit = Math.Min(Limit, Math.Max(1, failedAt / 2));
        }
    }
}

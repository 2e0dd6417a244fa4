namespace Externals.Servers;

/// <summary>The connections that this process keeps open between requests, the oldest first.</summary>
internal sealed class IdleConnections : IDisposable
{
    private readonly List<(object Key, IDisposable Connection)> idle = [];

    /// <summary>A connection for the key. If there is none, at most <paramref name="room"/> others stay open.</summary>
    public IDisposable? TakeOrMakeRoom(object key, int room)
    {
        lock (idle)
        {
            var index = idle.FindLastIndex(entry => entry.Key.Equals(key));
            if (index < 0)
            {
                Trim(room);
                return null;
            }

            var connection = idle[index].Connection;
            idle.RemoveAt(index);
            return connection;
        }
    }

    public void Keep(object key, IDisposable connection)
    {
        lock (idle)
        {
            idle.Add((key, connection));
        }
    }

    /// <summary>Closes the oldest, until at most <paramref name="most"/> are left.</summary>
    public void Trim(int most)
    {
        lock (idle)
        {
            while (idle.Count > most)
            {
                idle[0].Connection.Dispose();
                idle.RemoveAt(0);
            }
        }
    }

    public void Dispose() => Trim(0);
}

using System;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Threading;

namespace Externals.Testing;

/// <summary>
/// A TCP relay on 127.0.0.1 that plays a distant, crowded or stalled server. It keeps off the thread pool, which the code under test
/// uses.
/// </summary>
public sealed class Relay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly HashSet<Socket> open = [];
    private readonly int serverPort;
    private long bytesFromServer;
    private volatile bool disposed;

    public Relay(string serverUrl)
    {
        var server = new Uri(serverUrl);
        serverPort = server.Port;
        listener.Start();
        Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        Url = $"{server.Scheme}://127.0.0.1:{Port}";
        Spawn(Accept);
    }

    public int Port { get; }

    public string Url { get; }

    /// <summary>Half of it delays the data in each direction, and a new connection pays all of it once more.</summary>
    public int RoundTripMilliseconds { get; set; }

    /// <summary>Connections beyond this many at once are reset.</summary>
    public int MaxConnections { get; set; } = int.MaxValue;

    /// <summary>While set, connections are accepted and nothing is passed on.</summary>
    public bool Stall { get; set; }

    public int Connections { get; private set; }

    public int PeakConnections { get; private set; }

    public int DroppedConnections { get; private set; }

    public int OpenConnections
    {
        get
        {
            lock (open)
            {
                open.RemoveWhere(HasHungUp);
                return open.Count;
            }
        }
    }

    public long BytesFromServer => Interlocked.Read(ref bytesFromServer);

    public void ResetCounts() => (Connections, PeakConnections, DroppedConnections, bytesFromServer) = (0, 0, 0, 0);

    public void Dispose()
    {
        disposed = true;
        listener.Stop();
        lock (open)
        {
            foreach (var client in open)
            {
                client.Dispose();
            }
        }
    }

    private static Thread Spawn(Action action)
    {
        var thread = new Thread(() => UntilClosed(action)) { IsBackground = true };
        thread.Start();
        return thread;
    }

    private static void UntilClosed(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is SocketException or InvalidOperationException)
        {
            // Either side may hang up at any time.
        }
    }

    private void Accept()
    {
        while (true)
        {
            var client = listener.AcceptSocket();
            lock (open)
            {
                // A client that has hung up no longer counts, even if its thread has yet to notice.
                open.RemoveWhere(HasHungUp);
                Connections++;
                if (open.Count >= MaxConnections)
                {
                    DroppedConnections++;
                    client.Close(0);
                    continue;
                }

                open.Add(client);
                PeakConnections = Math.Max(PeakConnections, open.Count);
            }

            Spawn(() => Serve(client));
        }
    }

    private static bool HasHungUp(Socket client)
    {
        var hasHungUp = true;
        UntilClosed(() =>
            hasHungUp = client.Poll(0, SelectMode.SelectRead) && client.Available == 0 && client.Poll(0, SelectMode.SelectRead)
        );
        return hasHungUp;
    }

    private void Serve(Socket client)
    {
        using (client)
        using (var server = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true })
        {
            client.NoDelay = true;
            Thread.Sleep(RoundTripMilliseconds);
            server.Connect(IPAddress.Loopback, serverPort);
            var up = Spawn(() => Pump(client, server, _ => { }));
            Pump(server, client, count => Interlocked.Add(ref bytesFromServer, count));
            up.Join();
        }
    }

    // Reading goes on while earlier data waits, so the delay adds latency and does not cap the bandwidth.
    private void Pump(Socket from, Socket to, Action<int> count)
    {
        using var queue = new BlockingCollection<(long ReadAt, byte[] Data)>();
        var writer = Spawn(() =>
        {
            foreach (var (readAt, data) in queue.GetConsumingEnumerable())
            {
                Thread.Sleep(
                    (int)Math.Max(0, Math.Round(RoundTripMilliseconds / 2.0 - Stopwatch.GetElapsedTime(readAt).TotalMilliseconds))
                );
                while (Stall && !disposed)
                {
                    Thread.Sleep(20);
                }

                to.Send(data);
            }

            to.Shutdown(SocketShutdown.Send);
        });

        UntilClosed(() =>
        {
            var buffer = new byte[64 * 1024];
            for (int length; (length = from.Receive(buffer)) > 0;)
            {
                count(length);
                queue.Add((Stopwatch.GetTimestamp(), buffer[..length]));
            }
        });
        queue.CompleteAdding();
        writer.Join();
    }
}

using System;
using System.Net;
using System.Net.Sockets;
using System.Threading;
using System.Threading.Tasks;

namespace Externals.Tests.SvnClient;

/// <summary>A port of 127.0.0.1 that treats each connection as a test says, and then closes it.</summary>
internal sealed class Listener : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly int port;

    public Listener(Action<NetworkStream> treat)
    {
        listener.Start();
        port = ((IPEndPoint)listener.LocalEndpoint).Port;
        InBackground(() =>
        {
            while (true)
            {
                var connection = listener.AcceptSocket();
                InBackground(() =>
                {
                    using var stream = new NetworkStream(connection, ownsSocket: true);
                    treat(stream);
                });
            }
        });
    }

    public string Url(string scheme) => $"{scheme}://127.0.0.1:{port}/repo";

    public void Dispose() => listener.Dispose();

    // A task keeps to itself the exception with which each of these ends when the other side goes away.
    private static void InBackground(Action work) =>
        _ = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}

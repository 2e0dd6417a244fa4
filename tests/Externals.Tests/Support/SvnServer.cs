using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Externals.Tests.Support;

/// <summary>svnserve on a free port of 127.0.0.1. Disposing of it early makes a dead server.</summary>
public sealed class SvnServer : IDisposable
{
    private Process process;

    internal SvnServer(string repositories, string folder, (string Name, string Password)[] users)
    {
        var configuration = Path.Combine(Directory.CreateDirectory(folder).FullName, "svnserve.conf");
        File.WriteAllLines(Path.Combine(folder, "passwd"), ["[users]", .. users.Select(user => $"{user.Name} = {user.Password}")]);
        File.WriteAllLines(
            configuration,
            users.Length == 0
                ? ["[general]", "anon-access = write"]
                : ["[general]", "anon-access = none", "password-db = passwd", "realm = Tests"]
        );

        Port = FreePort();
        process = Programs.Start(
            "svnserve",
            folder,
            [
                "--daemon",
                "--foreground",
                "--listen-host=127.0.0.1",
                $"--listen-port={Port}",
                "--root",
                repositories,
                "--config-file",
                configuration,
            ]
        );
        if (!SpinWait.SpinUntil(() => process.HasExited || Answers(), TimeSpan.FromSeconds(30)) || process.HasExited)
        {
            process.Kill();
            throw new InvalidOperationException($"svnserve did not start: {process.StandardError.ReadToEnd()}");
        }
    }

    public int Port { get; }

    public string Url => $"svn://127.0.0.1:{Port}";

    public string UrlOf(SvnOrigin repository) => $"{Url}/{Uri.EscapeDataString(Path.GetFileName(repository.Path))}";

    public void Dispose()
    {
        process?.Kill(entireProcessTree: true);
        process?.WaitForExit();
        process?.Dispose();
        process = null;
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private bool Answers()
    {
        try
        {
            using var client = new TcpClient();
            client.Connect(IPAddress.Loopback, Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}

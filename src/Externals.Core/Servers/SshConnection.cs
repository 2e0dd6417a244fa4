using System.Diagnostics;
using Externals.Platform;

namespace Externals.Servers;

/// <summary>
/// One shared ssh connection. The first request signs in and leaves a master process behind, and the others use its socket.
/// </summary>
/// <param name="ssh">The command and the server.</param>
/// <param name="folder">Holds the socket; only the user can enter it.</param>
/// <param name="prefix">
/// Of the socket's name. ssh adds a hash of the server, so a hook that calls another one gets another socket.
/// </param>
/// <param name="cancellation">Ends a wait for the first request.</param>
internal sealed class SshConnection(SshCommand ssh, string folder, string prefix, CancellationToken cancellation)
{
    // The master of a run that was killed ends by itself after this time.
    private const int IdleSeconds = 120;

    // Long enough to touch a hardware key.
    private static readonly TimeSpan SignInPatience = TimeSpan.FromSeconds(30);

    private int requests;
    private volatile bool hasFirstEnded;
    private volatile bool hasStalled;

    /// <summary>The connection itself may be dead then, while the server is well.</summary>
    public bool HasStalled => hasStalled;

    // A master passes on only the variables that it was itself told to send, and git chooses its protocol by one.
    private string Options =>
        $"-o ControlMaster=auto -o ControlPath={folder}/{prefix}%C -o ControlPersist={IdleSeconds} -o SendEnv=GIT_PROTOCOL";

    /// <param name="request">Gets the ssh command to use.</param>
    public T Use<T>(Func<string, T> request)
    {
        var isFirst = Interlocked.Increment(ref requests) == 1;
        if (!isFirst)
        {
            WaitForMaster();
        }

        try
        {
            return request(ssh.With(Options));
        }
        catch (ExternalsException error) when (IsForWantOfSessions(error))
        {
            throw new ExternalsException(ErrorId.ConnectionDropped, error.Message, error);
        }
        catch (ExternalsException error) when (error.Id == ErrorId.ServerStalled)
        {
            hasStalled = true;
            throw;
        }
        finally
        {
            hasFirstEnded = true;
        }
    }

    /// <summary>Ends the master. It runs after Ctrl+C too.</summary>
    public void Close()
    {
        try
        {
            foreach (var socket in Sockets())
            {
                var exit = $"{ssh.Program} -F /dev/null -S {socket} -O exit {ssh.Destination}";
                Processes.Run(new Command("/bin/sh", ["-c", exit]) { CanStall = true }, CancellationToken.None);
            }
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            // It ends by itself when it has been idle.
        }
    }

    /// <summary>
    /// When the server allows no further session, ssh makes a connection of its own. If that cannot sign in without a question,
    /// fewer requests at once are the remedy.
    /// </summary>
    private static bool IsForWantOfSessions(ExternalsException error) =>
        error.Id == ErrorId.AuthenticationFailed && error.Message.Contains("Session open refused", StringComparison.Ordinal);

    private string[] Sockets() => Directory.Exists(folder) ? Directory.GetFiles(folder, prefix + "*") : [];

    // ssh makes the socket under a name with a dot, and renames it when it is ready.
    private void WaitForMaster()
    {
        var clock = Stopwatch.StartNew();
        while (!hasFirstEnded && clock.Elapsed < SignInPatience && Sockets().All(Path.HasExtension))
        {
            cancellation.WaitHandle.WaitOne(5);
            cancellation.ThrowIfCancellationRequested();
        }
    }
}

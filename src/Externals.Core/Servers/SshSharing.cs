using System.Collections.Concurrent;
using System.Security.Cryptography;
using Externals.Platform;

namespace Externals.Servers;

/// <summary>Lets the ssh requests of one run share a connection to each server, by OpenSSH's <c>ControlMaster</c>.</summary>
internal sealed class SshSharing(Run run) : IDisposable
{
    private const string Switch = "EXTERNALS_SSH_SHARING";

    private readonly ConcurrentDictionary<SshCommand, Lazy<SshConnection?>> connections = new();
    private readonly Lazy<string?> socketFolder = new(CreateSocketFolder);
    private int count;

    /// <summary>Null where each request must connect by itself.</summary>
    public SshConnection? ConnectionFor(SshCommand? ssh)
    {
        var isOff = string.Equals(Environment.GetEnvironmentVariable(Switch), "off", StringComparison.OrdinalIgnoreCase);
        if (ssh is null || isOff || OperatingSystem.IsWindows())
        {
            return null;
        }

        return connections.GetOrAdd(ssh, _ => new Lazy<SshConnection?>(() => Prepare(ssh))).Value;
    }

    public void Dispose()
    {
        foreach (var connection in connections.Values.Where(connection => connection.IsValueCreated))
        {
            connection.Value?.Close();
        }

        if (socketFolder is { IsValueCreated: true, Value: { } folder })
        {
            Folders.TryDelete(folder);
        }
    }

    // A socket's path has room for about 100 characters, which the usual temporary folder of macOS would use up.
    private static string? CreateSocketFolder()
    {
        if (OperatingSystem.IsWindows())
        {
            return null;
        }

        try
        {
            var folder = $"/tmp/externals-{RandomNumberGenerator.GetHexString(16, lowercase: true)}";
            Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            return folder;
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            return null;
        }
    }

    private SshConnection? Prepare(SshCommand ssh)
    {
        if (!CanShare(ssh) || socketFolder.Value is not { } folder)
        {
            return null;
        }

        return new SshConnection(ssh, folder, $"{Interlocked.Increment(ref count)}-", run.Cancellation);
    }

    /// <summary>
    /// With <c>-G</c> OpenSSH prints its settings for a server. It names a control path only if the user has set one.
    /// </summary>
    private bool CanShare(SshCommand ssh)
    {
        var question = ssh.With(ssh.Port.Length == 0 ? "-G" : $"-G -p {ssh.Port}");

        // In the temporary folder, a relative path among the options could name anybody's file.
        var answer = run.Execute(new Command("/bin/sh", ["-c", $"{question} {ssh.Destination}"]) { Folder = "/", CanStall = true });
        var settings = answer.Text.Split('\n');
        return answer.Succeeded
            && settings.Contains("controlmaster false")
            && !settings.Any(line => line.StartsWith("controlpath ", StringComparison.Ordinal));
    }
}

using Externals.Running;
using Externals.Svn.Client.CommandLine;

namespace Externals.Svn.Client;

/// <summary>Picks the client for this machine.</summary>
public static class SvnClients
{
    public static ISvnClient Choose() => new CommandLineClient(Processes.Find("svn") ?? throw SvnErrors.NotInstalled("svn"));
}

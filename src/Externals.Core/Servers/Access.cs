using Externals.Model;

namespace Externals.Servers;

/// <summary>How one attempt may sign in to a server. With nothing set, it uses what the user has stored and asks nothing.</summary>
/// <param name="Credential">
/// Offered if the server asks, in place of stored ones; never stored, and never put in an argument list.
/// </param>
/// <param name="TrustsCertificate">The user has accepted the server's certificate for this run.</param>
/// <param name="OwnsTerminal">ssh may put its own questions, because nothing else is asking.</param>
public sealed record Access(Credential? Credential = null, bool TrustsCertificate = false, bool OwnsTerminal = false)
{
    public static Access Stored { get; } = new();

    /// <summary>The ssh command that shares the run's connection to the server; null if the user's is to be left as it is.</summary>
    public string? SharedSsh { get; init; }

    /// <summary>
    /// The variables that make ssh fail instead of prompting, without replacing the user's ssh command or askpass program.
    /// </summary>
    public Dictionary<string, string?> SshEnvironment()
    {
        var variables = new Dictionary<string, string?>(StringComparer.Ordinal);
        if (!OwnsTerminal && Environment.GetEnvironmentVariable("SSH_ASKPASS_REQUIRE") != "force")
        {
            variables["SSH_ASKPASS"] = "false";
            variables["SSH_ASKPASS_REQUIRE"] = "force";

            // Windows would look for false.exe in the current folder first, and that may be somebody else's checkout.
            variables["NoDefaultCurrentDirectoryInExePath"] = "1";
        }

        return variables;
    }
}

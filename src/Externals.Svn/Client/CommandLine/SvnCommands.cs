using System.Text;
using Externals.Platform;

namespace Externals.Svn.Client.CommandLine;

/// <summary>Builds the commands for svn and svnmucc: their locale and, for a server, how they sign in.</summary>
internal static class SvnCommands
{
    private const string EveryFailure = "--trust-server-cert-failures=unknown-ca,cn-mismatch,expired,not-yet-valid,other";

    /// <param name="options">The subcommand, if the program has them, and its options.</param>
    public static Command Local(string program, IEnumerable<string> options, IEnumerable<string> targets) =>
        new(program, [.. options, "--non-interactive", "--", .. targets]) { Environment = WithLocale([]) };

    public static Command Remote(string program, IEnumerable<string> options, IEnumerable<string> targets, SvnCall call)
    {
        var access = call.Access;
        if (access.TrustsCertificate)
        {
            options = [.. SvnOptions.Without(options, "--trust-server-cert", "--trust-server-cert-failures"), EveryFailure];
        }

        if (access.Credential is { } credential)
        {
            options =
            [
                .. SvnOptions.Without(options, "--username"),
                $"--username={credential.UserName}",
                "--password-from-stdin",
                "--no-auth-cache",
            ];
        }

        var variables = WithLocale(access.SshEnvironment());
        if (SshTunnel.Replacement(call) is { } tunnel)
        {
            variables["SVN_SSH"] = tunnel;
        }

        return Local(program, options, targets) with
        {
            Environment = variables,
            Input = access.Credential is null ? null : Encoding.UTF8.GetBytes(access.Credential.Password + Environment.NewLine),
            CanStall = true,
            OnActivity = Run.Activity,
        };
    }

    // Messages must be English to be recognised, and text UTF-8 or svn damages it silently.
    private static Dictionary<string, string?> WithLocale(Dictionary<string, string?> variables)
    {
        variables["LC_ALL"] = OperatingSystem.IsMacOS() ? "en_US.UTF-8" : "C.UTF-8";
        variables["LANGUAGE"] = "en";
        return variables;
    }
}

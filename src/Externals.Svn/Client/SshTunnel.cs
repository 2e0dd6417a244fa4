using System.Text.RegularExpressions;
using Externals.Model;
using Externals.Servers;

namespace Externals.Svn.Client;

/// <summary>The command by which Subversion reaches <c>svn+ssh://</c>. A client may choose one only where the user has not.</summary>
internal static partial class SshTunnel
{
    public static bool IsChosenByUser(SvnCall call) => Variable("SVN_SSH") is not null || IsConfigured(call);

    /// <summary>Null if the address is not for ssh, or the tunnel is one that must be left as it is.</summary>
    public static SshCommand? CommandFor(string url, SvnCall call) =>
        RepositoryUrl.Scheme(url) == "svn+ssh" && !IsConfigured(call) ? SshCommand.For(Variable("SVN_SSH") ?? "ssh", url) : null;

    /// <summary>The value that the svn program gets for <c>SVN_SSH</c>; null to leave the variable alone.</summary>
    public static string? Replacement(SvnCall call)
    {
        if (IsChosenByUser(call))
        {
            return call.Access.SharedSsh;
        }

        // svn's own tunnel is 'ssh -q', which keeps to itself why it failed.
        return $"{call.Access.SharedSsh ?? "ssh"} -o LogLevel=ERROR --";
    }

    private static bool IsConfigured(SvnCall call)
    {
        var (system, user) = OperatingSystem.IsWindows()
            ? (Path.Join(Variable("PROGRAMDATA"), "Subversion"), Path.Join(Variable("APPDATA"), "Subversion"))
            : ("/etc/subversion", Path.Join(Variable("HOME"), ".subversion"));
        string[] files = [Path.Join(system, "config"), Path.Join(SvnOptions.Value(call.Options, "--config-dir") ?? user, "config")];
        try
        {
            return call.Options.Any(option => option.Contains(":tunnels:ssh=", StringComparison.Ordinal))
                || files.Any(file => File.Exists(file) && Setting().IsMatch(File.ReadAllText(file)))
                || IsInRegistry("HKEY_CURRENT_USER")
                || IsInRegistry("HKEY_LOCAL_MACHINE");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or System.Security.SecurityException)
        {
            return true;
        }
    }

    private static bool IsInRegistry(string hive) =>
        OperatingSystem.IsWindows()
        && Microsoft.Win32.Registry.GetValue($@"{hive}\Software\Tigris.org\Subversion\Config\tunnels", "ssh", null) is not null;

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name);

    [GeneratedRegex(@"^ssh[ \t]*[=:]", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex Setting();
}

using System.Text.RegularExpressions;

namespace Externals.Svn.Client;

/// <summary>The command by which Subversion reaches <c>svn+ssh://</c>. A client may choose one only where the user has not.</summary>
internal static partial class SshTunnel
{
    public static bool IsChosenByUser(SvnCall call)
    {
        var (system, user) = OperatingSystem.IsWindows()
            ? (Path.Join(Variable("PROGRAMDATA"), "Subversion"), Path.Join(Variable("APPDATA"), "Subversion"))
            : ("/etc/subversion", Path.Join(Variable("HOME"), ".subversion"));
        string[] files = [Path.Join(system, "config"), Path.Join(SvnOptions.Value(call.Options, "--config-dir") ?? user, "config")];
        try
        {
            return Variable("SVN_SSH") is not null
                || call.Options.Any(option => option.Contains(":tunnels:ssh=", StringComparison.Ordinal))
                || files.Any(file => File.Exists(file) && Setting().IsMatch(File.ReadAllText(file)))
                || (
                    OperatingSystem.IsWindows()
                    && Microsoft.Win32.Registry.GetValue(
                        @"HKEY_CURRENT_USER\Software\Tigris.org\Subversion\Config\tunnels",
                        "ssh",
                        null
                    )
                        is not null
                );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or System.Security.SecurityException)
        {
            return true;
        }
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name);

    [GeneratedRegex(@"^ssh[ \t]*[=:]", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex Setting();
}

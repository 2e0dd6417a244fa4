using Externals.Platform;
using Externals.Svn.Client;
using SharpSvn;
using SharpSvn.Implementation;
using SharpSvn.Security;

namespace Externals.Svn.Windows;

/// <summary>Sets a client up for one call: it uses what the user has stored, and neither asks nor stores anything.</summary>
internal static class Settings
{
    private const string ConfigOption = "--config-option=";

    // The window handle by which SharpSvn is told to show nothing.
    private const nint NoDialog = -1;

    public static void Apply(SvnClient client, SvnCall call)
    {
        client.LoadConfiguration(SvnOptions.Value(call.Options, "--config-dir"), ensurePath: false);
        foreach (var option in call.Options.Where(option => option.StartsWith(ConfigOption, StringComparison.Ordinal)))
        {
            SetOption(client, option[ConfigOption.Length..]);
        }
    }

    public static void SignIn(SvnClient client, SvnCall call)
    {
        client.Configuration.SetOption("servers", "global", "store-auth-creds", "no");
        OfferCredential(client.Authentication, call);
        TrustCertificate(client.Authentication, call);
        ChooseTunnel(client, call);

        // If a server asks for a client certificate, OpenSSL opens a window to pick one of Windows' store.
        if (!call.Run.Reporter.IsInteractive)
        {
            client.Authentication.BeforeEngineDialog += (_, dialog) => dialog.Handle = NoDialog;
        }
    }

    private static void SetOption(SvnClient client, string setting)
    {
        if (setting.Split('=', 2) is not [var key, var value] || key.Split(':', 3) is not [var file, var section, var name])
        {
            throw Arguments.Invalid(setting, "a configuration option", "FILE:SECTION:OPTION=VALUE");
        }

        client.Configuration.SetOption(file, section, name, value);
    }

    /// <summary>With neither a tunnel of the user's nor an ssh on PATH, SharpSvn uses an ssh client of its own.</summary>
    private static void ChooseTunnel(SvnClient client, SvnCall call)
    {
        RuntimeEnvironment.Refresh();
        if (SshTunnel.IsChosenByUser(call) || Processes.Find("ssh") is not { } ssh)
        {
            return;
        }

        // Subversion starts the tunnel with this process's environment, so ssh must be told on its command line not to ask.
        var options = call.Access.OwnsTerminal ? "--" : "-o BatchMode=yes --";
        client.Configuration.SshOverride = SvnSshOverride.Disabled;
        client.Configuration.SetOption("config", "tunnels", "ssh", $"\"{ssh.Replace('\\', '/')}\" {options}");
    }

    private static void OfferCredential(SvnAuthentication authentication, SvnCall call)
    {
        var user = call.Access.Credential?.UserName ?? SvnOptions.Value(call.Options, "--username");
        if (!string.IsNullOrEmpty(user))
        {
            authentication.ForceCredentials(user, null);
        }

        if (call.Access.Credential is not { } credential)
        {
            return;
        }

        // The handlers that read stored passwords also write them.
        authentication.UserNamePasswordHandlers -= SvnAuthentication.SubversionWindowsUserNamePasswordHandler;
        authentication.UserNamePasswordHandlers -= SvnAuthentication.SubversionFileUserNamePasswordHandler;
        EventHandler<SvnUserNamePasswordEventArgs> answer = (_, question) =>
        {
            question.UserName = credential.UserName;
            question.Password = credential.Password;
            question.Save = false;
        };
        authentication.UserNamePasswordHandlers += answer;

        // Repeating a refused password would bring an account's lock-out nearer.
        authentication.SetRetryLimit(answer, 0);
    }

    private static void TrustCertificate(SvnAuthentication authentication, SvnCall call)
    {
        var accepted = AcceptedFailures(call);
        if (accepted == SvnCertificateTrustFailures.None)
        {
            return;
        }

        authentication.SslServerTrustHandlers += (_, question) =>
        {
            question.AcceptedFailures = question.Failures & accepted;
            question.Break = question.AcceptedFailures != question.Failures;
            question.Save = false;
        };
    }

    private static SvnCertificateTrustFailures AcceptedFailures(SvnCall call)
    {
        var accepted = call.Access.TrustsCertificate ? SvnCertificateTrustFailures.MaskAllFailures : SvnCertificateTrustFailures.None;
        if (call.Options.Contains("--trust-server-cert"))
        {
            accepted |= SvnCertificateTrustFailures.UnknownCertificateAuthority;
        }

        var names = SvnOptions.Value(call.Options, "--trust-server-cert-failures") ?? "";
        foreach (var name in names.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            accepted |= Failure(name);
        }

        return accepted;
    }

    private static SvnCertificateTrustFailures Failure(string name) =>
        name switch
        {
            "unknown-ca" => SvnCertificateTrustFailures.UnknownCertificateAuthority,
            "cn-mismatch" => SvnCertificateTrustFailures.CommonNameMismatch,
            "expired" => SvnCertificateTrustFailures.CertificateExpired,
            "not-yet-valid" => SvnCertificateTrustFailures.CertificateNotValidYet,
            "other" => SvnCertificateTrustFailures.UnknownSslProviderFailure,
            _ => throw Arguments.Invalid(
                name,
                "a failure of a certificate",
                "unknown-ca, cn-mismatch, expired, not-yet-valid or other"
            ),
        };
}

using Externals.Model;
using Externals.Platform;
using Externals.Servers;
using Externals.Svn.Client;
using SharpSvn;
using SharpSvn.Implementation;
using SharpSvn.Security;

namespace Externals.Svn.Windows;

/// <summary>Sets a client up for one call: it uses what the user has stored, and neither asks nor stores anything.</summary>
internal static class Settings
{
    private const string ConfigOption = "--config-option=";

    public static void Apply(SvnClient client, SvnCall call)
    {
        client.LoadConfiguration(SvnOptions.Value(call.Options, "--config-dir"), ensurePath: false);
        foreach (var option in call.Options.Where(option => option.StartsWith(ConfigOption, StringComparison.Ordinal)))
        {
            var setting = option[ConfigOption.Length..];
            if (setting.Split('=', 2) is not [var key, var value] || key.Split(':', 3) is not [var file, var section, var name])
            {
                throw Arguments.Invalid(setting, "a configuration option", "FILE:SECTION:OPTION=VALUE");
            }

            client.Configuration.SetOption(file, section, name, value);
        }
    }

    public static void SignIn(SvnClient client, SvnCall call)
    {
        client.Configuration.SetOption("servers", "global", "store-auth-creds", "no");
        OfferCredential(client.Authentication, call);
        TrustCertificate(client.Authentication, call);

        // Subversion starts the tunnel with this process's environment, so ssh must be told on its command line not to ask.
        if (!SshTunnel.IsChosenByUser(call) && Processes.Find("ssh") is { } ssh)
        {
            client.Configuration.SshOverride = SvnSshOverride.Disabled;
            var options = call.Access.OwnsTerminal ? "--" : "-o BatchMode=yes --";
            client.Configuration.SetOption("config", "tunnels", "ssh", $"\"{ssh.Replace('\\', '/')}\" {options}");
        }
    }

    private static void OfferCredential(SvnAuthentication authentication, SvnCall call)
    {
        if ((call.Access.Credential?.UserName ?? SvnOptions.Value(call.Options, "--username")) is { Length: > 0 } user)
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
            (question.UserName, question.Password, question.Save) = (credential.UserName, credential.Password, false);
        authentication.UserNamePasswordHandlers += answer;

        // Repeating a refused password would bring an account's lock-out nearer.
        authentication.SetRetryLimit(answer, 0);
    }

    private static void TrustCertificate(SvnAuthentication authentication, SvnCall call)
    {
        var accepted = (SvnOptions.Value(call.Options, "--trust-server-cert-failures") ?? "")
            .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Concat(call.Options.Contains("--trust-server-cert") ? ["unknown-ca"] : [])
            .Aggregate(call.Access.TrustsCertificate ? SvnCertificateTrustFailures.MaskAllFailures : 0, (all, name) =>
                all | Failure(name)
            );
        if (accepted != SvnCertificateTrustFailures.None)
        {
            authentication.SslServerTrustHandlers += (_, question) =>
                (question.AcceptedFailures, question.Break, question.Save) = (
                    question.Failures & accepted,
                    (question.Failures & ~accepted) != 0,
                    false
                );
        }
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

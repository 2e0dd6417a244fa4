using System.ComponentModel;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;

namespace Externals.Servers;

/// <summary>
/// git never shows a certificate and Subversion only when it prompts, and a user needs to see one before trusting it.
/// </summary>
public static class ServerCertificate
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    /// <summary>
    /// Shakes hands with the server, sends nothing, and gives the issuer and fingerprint; null if they cannot be had.
    /// </summary>
    public static string? Describe(string url)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var server))
        {
            return null;
        }

        string? description = null;
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = server.IdnHost,
            RemoteCertificateValidationCallback = (_, certificate, _, _) =>
            {
                description = certificate is null
                    ? null
                    : $"The certificate was issued by '{certificate.Issuer.ReplaceLineEndings(" ")}' and its SHA-256 fingerprint is "
                        + $"{BitConverter.ToString(certificate.GetCertHash(HashAlgorithmName.SHA256)).Replace('-', ':')}.";
                return false;
            },
        };
        try
        {
            using var timeout = new CancellationTokenSource(Patience);
            using var connection = new TcpClient();
            connection.ConnectAsync(server.IdnHost, server.Port, timeout.Token).AsTask().GetAwaiter().GetResult();
            using var stream = new SslStream(connection.GetStream());
            stream.AuthenticateAsClientAsync(options, timeout.Token).GetAwaiter().GetResult();
        }
        catch (Exception error)
            when (error
                    is AuthenticationException
                        or IOException
                        or Win32Exception
                        or CryptographicException
                        or OperationCanceledException
            )
        {
            // The handshake always fails, since the certificate is refused once it has been seen.
        }

        return description;
    }
}

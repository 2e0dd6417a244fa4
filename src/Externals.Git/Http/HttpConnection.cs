using System.Net;
using System.Net.Http.Headers;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Externals.Model;

namespace Externals.Git;

/// <param name="Status">As the server gave it.</param>
/// <param name="ContentType">Without its parameters.</param>
/// <param name="Challenges">The ways of signing in that the server offers.</param>
/// <param name="Body">Null if it is longer than the limit.</param>
internal sealed record HttpAnswer(HttpStatusCode Status, string? ContentType, IReadOnlyList<string> Challenges, byte[]? Body);

/// <summary>One connection to a git server. It uses no proxy, cookie or credential of the system's, and follows no redirect.</summary>
internal sealed class HttpConnection : IDisposable
{
    // Some 30,000 refs.
    private const int LargestBody = 2 * 1024 * 1024;

    private readonly HttpMessageInvoker client;

    /// <param name="host">The server's name or address.</param>
    /// <param name="authorities">The only certificates to trust; null for plain http.</param>
    public HttpConnection(string host, X509Certificate2Collection? authorities)
    {
        var handler = new SocketsHttpHandler
        {
            ActivityHeadersPropagator = null,
            AllowAutoRedirect = false,
            AutomaticDecompression = DecompressionMethods.GZip,
            MaxConnectionsPerServer = 1,
            UseCookies = false,
            UseProxy = false,
        };
        if (authorities is not null)
        {
            // Like curl, it contacts no other host about a certificate.
            handler.SslOptions.CertificateChainPolicy = new X509ChainPolicy
            {
                DisableCertificateDownloads = true,
                RevocationMode = X509RevocationMode.NoCheck,
                TrustMode = X509ChainTrustMode.CustomRootTrust,
            };
            handler.SslOptions.CertificateChainPolicy.CustomTrustStore.AddRange(authorities);
            handler.SslOptions.RemoteCertificateValidationCallback = (_, _, chain, errors) =>
                errors == SslPolicyErrors.None && chain is not null && PlainCertificate.Is(chain, host);
        }

        client = new HttpMessageInvoker(handler);
    }

    /// <summary>Gets <c>info/refs</c>, or posts a question to <c>git-upload-pack</c>.</summary>
    public HttpAnswer Send(
        HttpSettings settings,
        Credential? credential,
        int protocol,
        byte[]? question,
        CancellationToken cancellation
    )
    {
        using var request = question is null
            ? new HttpRequestMessage(HttpMethod.Get, $"{settings.Url}/info/refs?service=git-upload-pack")
            : new HttpRequestMessage(HttpMethod.Post, $"{settings.Url}/git-upload-pack") { Content = new ByteArrayContent(question) };
        request.Content?.Headers.Add("Content-Type", "application/x-git-upload-pack-request");
        request.Headers.Add("Accept", question is null ? "*/*" : "application/x-git-upload-pack-result");
        request.Headers.Add("Pragma", "no-cache");
        request.Headers.Add("Cache-Control", "no-cache");
        if (protocol > 0)
        {
            request.Headers.Add("Git-Protocol", $"version={protocol}");
        }

        foreach (var (name, value) in settings.Headers)
        {
            if (value.Any(char.IsControl) || !request.Headers.TryAddWithoutValidation(name, value))
            {
                throw new HttpRequestException("One of the configured headers is not valid.");
            }
        }

        if (credential is not null)
        {
            var secret = Convert.ToBase64String(Encoding.UTF8.GetBytes($"{credential.UserName}:{credential.Password}"));
            request.Headers.Authorization = new AuthenticationHeaderValue("Basic", secret);
        }

        return SendAsync(request, cancellation).GetAwaiter().GetResult();
    }

    public void Dispose() => client.Dispose();

    private static async Task<byte[]?> ReadAsync(HttpContent content, CancellationToken cancellation)
    {
        using var stream = await content.ReadAsStreamAsync(cancellation).ConfigureAwait(false);
        using var body = new MemoryStream();
        var buffer = new byte[16 * 1024];
        while (body.Length <= LargestBody)
        {
            var count = await stream.ReadAsync(buffer, cancellation).ConfigureAwait(false);
            if (count == 0)
            {
                return body.ToArray();
            }

            body.Write(buffer, 0, count);
        }

        return null;
    }

    private async Task<HttpAnswer> SendAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        using var response = await client.SendAsync(request, cancellation).ConfigureAwait(false);
        var body = await ReadAsync(response.Content, cancellation).ConfigureAwait(false);

        // The typed header leaves out a challenge that it cannot parse, which curl may well take. This lists those too.
        string[] challenges = response.Headers.TryGetValues("WWW-Authenticate", out var values) ? [.. values] : [];
        return new HttpAnswer(response.StatusCode, response.Content.Headers.ContentType?.MediaType, challenges, body);
    }
}

using System.Security.Cryptography.X509Certificates;

namespace Externals.Git;

/// <summary>.NET accepts some certificates that curl refuses. This tells the usual ones, on which they agree.</summary>
internal static class PlainCertificate
{
    private const int FewestRsaBits = 2048;

    // The extension by which a certificate demands a stapled proof that it is not revoked.
    private const string TlsFeature = "1.3.6.1.5.5.7.1.24";

    // SHA-256, SHA-384 and SHA-512, with RSA and with ECDSA.
    private static readonly string[] StrongSignatures =
    [
        "1.2.840.113549.1.1.11",
        "1.2.840.113549.1.1.12",
        "1.2.840.113549.1.1.13",
        "1.2.840.10045.4.3.2",
        "1.2.840.10045.4.3.3",
        "1.2.840.10045.4.3.4",
    ];

    /// <param name="chain">One that .NET has found valid.</param>
    /// <param name="host">The server's name or address.</param>
    public static bool Is(X509Chain chain, string host)
    {
        var certificates = chain.ChainElements.Select(element => element.Certificate).ToList();

        // The last is trusted for being in the bundle, whatever signed it.
        return certificates is [var server, ..]
            && server.MatchesHostname(host, allowWildcards: true, allowCommonName: false)
            && certificates.SkipLast(1).All(certificate => StrongSignatures.Contains(certificate.SignatureAlgorithm.Value))
            && certificates.TrueForAll(certificate => certificate.Extensions[TlsFeature] is null && !HasShortKey(certificate));
    }

    private static bool HasShortKey(X509Certificate2 certificate)
    {
        using var key = certificate.GetRSAPublicKey();
        return key?.KeySize < FewestRsaBits;
    }
}

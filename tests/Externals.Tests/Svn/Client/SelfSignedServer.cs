using System;
using System.IO;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Externals.Tests.SvnClient;

/// <summary>An https server with no repository, whose certificate is self-signed and names another host. The Windows task compiles it too.</summary>
public sealed class SelfSignedServer : IDisposable
{
    private readonly X509Certificate2 certificate;
    private readonly Listener listener;

    public SelfSignedServer()
    {
        using var key = RSA.Create(2048);
        using var made = new CertificateRequest(
            "CN=Somebody Else",
            key,
            HashAlgorithmName.SHA256,
            RSASignaturePadding.Pkcs1
        ).CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));

        // Windows serves only with a key that has been imported. PowerShell 7.4 has no X509CertificateLoader.
#pragma warning disable SYSLIB0057
        certificate = new X509Certificate2(made.Export(X509ContentType.Pfx));
#pragma warning restore SYSLIB0057
        listener = new Listener(stream =>
        {
            using var secure = new SslStream(stream);
            secure.AuthenticateAsServer(certificate);
            secure.ReadByte();
            secure.Write("HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n"u8);
            secure.CopyTo(Stream.Null);
        });
    }

    public string Url => listener.Url("https");

    public string Fingerprint => certificate.GetCertHashString(HashAlgorithmName.SHA256);

    public void Dispose()
    {
        listener.Dispose();
        certificate.Dispose();
    }
}

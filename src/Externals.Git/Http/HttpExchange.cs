using System.Net;
using Externals.Model;

namespace Externals.Git;

/// <summary>
/// The requests that list one repository's refs. Like git, it sends a password only after that repository has asked for one.
/// </summary>
internal sealed class HttpExchange(HttpConnection connection, HttpSettings settings, TimeSpan patience, CancellationToken cancellation)
{
    private static readonly string[] SaferSchemes = ["Digest", "NTLM", "Negotiate"];

    private Credential? credential;

    /// <param name="signIn">Gives the credential for the server's challenges, or null.</param>
    public RefListing? ListAll(Func<IReadOnlyList<string>, Credential?> signIn) =>
        Discover(protocol: 0, signIn) is { } body ? RefAdvertisement.ReadAll(body) : null;

    /// <inheritdoc cref="ListAll"/>
    public RefListing? ListBranches(Func<IReadOnlyList<string>, Credential?> signIn)
    {
        if (Discover(protocol: 2, signIn) is not { } offer || !RefAdvertisement.OffersListing(offer))
        {
            return null;
        }

        var answer = Send(protocol: 2, RefAdvertisement.BranchesQuestion);
        return BodyOf(answer, "application/x-git-upload-pack-result") is { } body ? RefAdvertisement.ReadBranches(body) : null;
    }

    private static byte[]? BodyOf(HttpAnswer answer, string type) =>
        answer.Status == HttpStatusCode.OK && answer.ContentType == type ? answer.Body : null;

    private byte[]? Discover(int protocol, Func<IReadOnlyList<string>, Credential?> signIn)
    {
        var answer = Send(protocol, null);
        if (answer.Status == HttpStatusCode.Unauthorized && WouldGitUseBasic(answer.Challenges))
        {
            credential = signIn(answer.Challenges);
            answer = credential is null ? answer : Send(protocol, null);
        }

        var isRefused = answer.Status == HttpStatusCode.Unauthorized && credential is not null;
        if (isRefused || answer.Status == HttpStatusCode.TooManyRequests)
        {
            throw new HttpRequestException($"It answered {(int)answer.Status}.");
        }

        return BodyOf(answer, "application/x-git-upload-pack-advertisement");
    }

    /// <summary>Offered Digest, NTLM or Negotiate as well, curl takes that and never shows the password.</summary>
    private bool WouldGitUseBasic(IReadOnlyList<string> challenges)
    {
        var schemes = challenges.Select(challenge => challenge.Split(' ')[0].ToLowerInvariant()).ToList();
        var hasOwnHeader = settings.Headers.Any(header => header.Name.Equals("Authorization", StringComparison.OrdinalIgnoreCase));

        // A line that could not be parsed may hold several challenges.
        var hidesSaferWay = challenges.Any(line => SaferSchemes.Any(name => line.Contains(name, StringComparison.OrdinalIgnoreCase)));
        return !hasOwnHeader && !hidesSaferWay
            && schemes.Contains("basic")
            && schemes.TrueForAll(scheme => scheme is "basic" or "bearer");
    }

    private HttpAnswer Send(int protocol, byte[]? question)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(patience);
        return connection.Send(settings, credential, protocol, question, deadline.Token);
    }
}

using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Externals.Model;
using Externals.Servers;

namespace Externals.Git;

/// <summary>
/// Lists a server's refs from inside this process, on kept connections, which spares git's start and a handshake for each repository.
/// A caller may conclude from the listing only that nothing has changed. The shortcut reports no error: it gives null, and git asks.
/// </summary>
internal sealed class HttpShortcut(GitProgram git) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<string, Lazy<X509Certificate2Collection>> bundles = new();
    private readonly ConcurrentDictionary<string, Lazy<StoredCredential?>> credentials = new();
    private readonly ConcurrentDictionary<string, FirstSignIn> firstSignIns = new();

    // A server that fails once would cost each repository a second try, and perhaps a second wrong password.
    private readonly ConcurrentDictionary<string, bool> failedServers = new();

    public static HttpShortcut Of(GitProgram git) => git.Run.Shared(() => new HttpShortcut(git));

    public static bool MayServe(string url) => RepositoryUrl.Scheme(url) is "https" or "http";

    /// <param name="url">As the remote has it.</param>
    /// <param name="folder">The repository whose settings apply.</param>
    /// <param name="remote">The name of the remote.</param>
    /// <param name="onlyBranches">For a server with very many refs. It takes a second round trip.</param>
    public RefListing? List(string url, string folder, string remote, bool onlyBranches)
    {
        var server = RepositoryUrl.Server(url);
        if (failedServers.ContainsKey(server) || UserSettings.ForConnection(git, folder) is not { } settings)
        {
            return null;
        }

        try
        {
            var listing = List(url, folder, remote, settings, onlyBranches);
            if (listing is null)
            {
                git.Run.Reporter.Verbose($"{folder}: leaving it to git to ask {server}.");
            }

            return listing;
        }
        catch (Exception error) when (IsFailure(error))
        {
            git.Run.Cancellation.ThrowIfCancellationRequested();
            git.Run.Reporter.Verbose($"{folder}: leaving it to git to ask {server}: {error.GetBaseException().Message}");
            failedServers[server] = true;
            return null;
        }
    }

    public void Dispose()
    {
        foreach (var certificate in bundles.Values.Where(bundle => bundle.IsValueCreated).SelectMany(bundle => bundle.Value))
        {
            certificate.Dispose();
        }
    }

    private static bool IsFailure(Exception error) =>
        error is HttpRequestException or OperationCanceledException or CryptographicException or InvalidDataException
        || ExternalsException.IsExpected(error);

    private static X509Certificate2Collection Load(string bundle)
    {
        var certificates = new X509Certificate2Collection();
        certificates.ImportFromPemFile(bundle);
        return certificates;
    }

    private RefListing? List(string url, string folder, string remote, GitSettings settings, bool onlyBranches)
    {
        var rewritten = settings.Rewrite(url);
        if (HttpSettings.For(rewritten, remote, settings) is not { } http)
        {
            return null;
        }

        RefListing? Ask(HttpConnection connection, Access access)
        {
            git.Run.Reporter.Verbose($"{folder}: asking {http.Url} for its refs");
            var patience = Limits.Stall < Patience ? Limits.Stall : Patience;
            var exchange = new HttpExchange(connection, http, patience, git.Run.Cancellation);
            StoredCredential? stored = null;
            Credential? Find(IReadOnlyList<string> challenges)
            {
                if (RepositoryUrl.CredentialIn(rewritten) is { } written)
                {
                    return written;
                }

                // git gets the module's credential for the server that the remote names, and not for one that it is rewritten to.
                if (access.Credential is not null)
                {
                    return RepositoryUrl.Server(rewritten) == RepositoryUrl.Server(url) ? access.Credential : null;
                }

                var finding = new Lazy<StoredCredential?>(() => StoredCredential.Find(git, rewritten, folder, challenges));
                stored = credentials.GetOrAdd(StoredCredential.Scope(rewritten, folder, settings), finding).Value;
                return stored?.Credential;
            }

            var listing = ListSigningIn(exchange, http.Url.Server, onlyBranches, Find);
            if (listing is not null)
            {
                stored?.Approve();
            }

            return listing;
        }

        return git.Network.OnKeptConnection(url, (http.Url.Server, http.Bundle), () => Connect(http.Url.Host, http.Bundle), Ask);
    }

    private RefListing? ListSigningIn(
        HttpExchange exchange,
        string server,
        bool onlyBranches,
        Func<IReadOnlyList<string>, Credential?> findCredential
    )
    {
        var first = firstSignIns.GetOrAdd(server, _ => new FirstSignIn());
        var hasTried = false;
        Credential? SignIn(IReadOnlyList<string> challenges)
        {
            var credential = findCredential(challenges);
            hasTried = credential is not null && first.MayTry(git.Run.Cancellation);
            return hasTried ? credential : null;
        }

        RefListing? listing = null;
        try
        {
            listing = onlyBranches ? exchange.ListBranches(SignIn) : exchange.ListAll(SignIn);
            return listing;
        }
        finally
        {
            if (hasTried)
            {
                first.End(succeeded: listing is not null);
            }
        }
    }

    private HttpConnection Connect(string host, string? bundle) =>
        new(host, bundle is null ? null : bundles.GetOrAdd(bundle, new Lazy<X509Certificate2Collection>(() => Load(bundle))).Value);
}

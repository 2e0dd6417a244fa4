using System.Collections.Concurrent;
using System.Diagnostics;
using Externals.Model;
using Externals.Platform;

namespace Externals.Servers;

/// <summary>Every request to a repository passes here, to be throttled, signed in, and tried again when the server drops it.</summary>
public sealed class Network(Run run, Credential? credential = null)
{
    private const int AttemptsAlone = 3;

    private static readonly TimeSpan AtOnce = TimeSpan.FromSeconds(5);

    private readonly ConnectionLimit total = new(run.ThrottleLimit);
    private readonly ConcurrentDictionary<string, ConnectionLimit> perServer = new(StringComparer.Ordinal);
    private readonly SignIn signIn = new(run.Reporter, credential);

    /// <summary>Lets the caller's credential go to the host of a URL that the caller or the main project's own definitions name.</summary>
    public void Trust(string url) => signIn.Trust(url);

    /// <summary>
    /// Calls <paramref name="attempt"/> until it succeeds or nothing is left to try, so it must be safe to repeat.
    /// It may open one connection at a time, and must not call <see cref="Request{T}"/> itself.
    /// </summary>
    public T Request<T>(string url, Func<Access, T> attempt)
    {
        var server = perServer.GetOrAdd(RepositoryUrl.Server(url), _ => new ConnectionLimit(run.ThrottleLimit));
        return signIn.Try(url, access => Retry(url, server, () => attempt(access)));
    }

    private T Retry<T>(string url, ConnectionLimit server, Func<T> attempt)
    {
        var failuresAlone = 0;
        while (true)
        {
            var limit = server.Limit;
            var clock = new Stopwatch();
            T Timed()
            {
                clock.Start();
                return attempt();
            }

            try
            {
                return server.Within(() => total.Within(Timed, run.Cancellation), run.Cancellation);
            }
            catch (ExternalsException error) when (MayBeCrowded(error, clock.Elapsed))
            {
                if (limit <= 1)
                {
                    failuresAlone++;
                }

                if (failuresAlone >= AttemptsAlone)
                {
                    throw;
                }

                server.Halve(limit);
                run.Reporter.Verbose($"{url} dropped or refused the connection; trying again with at most {server.Limit} at once.");
                run.Cancellation.WaitHandle.WaitOne(100 * (1 + failuresAlone));
            }
        }
    }

    // git's words for a connection that is reset as it opens are those for a server that is down.
    private static bool MayBeCrowded(ExternalsException error, TimeSpan after) =>
        error.Id == ErrorId.ConnectionDropped || (error.Id == ErrorId.ServerUnreachable && after < AtOnce);
}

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

    private IdleConnections Idle => run.Shared(() => new IdleConnections());

    /// <summary>
    /// Lets the caller's credential go to the host of a URL that the caller or the main project's own definitions name.
    /// </summary>
    public void Trust(string url) => signIn.Trust(url);

    /// <summary>
    /// Calls <paramref name="attempt"/> until it succeeds or nothing is left to try, so it must be safe to repeat.
    /// It may open one connection at a time, and must not call <see cref="Request{T}"/> itself.
    /// </summary>
    /// <param name="url">Whose server it reaches.</param>
    /// <param name="attempt">Makes the request.</param>
    /// <param name="ssh">How it reaches the server, if that is by ssh.</param>
    public T Request<T>(string url, Func<Access, T> attempt, SshCommand? ssh = null)
    {
        var shared = run.Shared(() => new SshSharing(run)).ConnectionFor(ssh);
        T Attempt(Access access)
        {
            Idle.Trim(total.Room);
            if (shared is null or { HasStalled: true })
            {
                return attempt(access);
            }

            return shared.Use(command => attempt(access with { SharedSsh = command }));
        }

        return signIn.Try(url, access => Retry(url, LimitOf(url), () => Attempt(access)));
    }

    /// <summary>
    /// Makes one attempt from inside this process, with no retry and no question. Its connection stays open for the next, and counts
    /// against the limit until another request needs its place.
    /// </summary>
    /// <param name="url">Whose server it reaches.</param>
    /// <param name="key">Equal for the requests that can use one connection.</param>
    /// <param name="open">Makes a connection.</param>
    /// <param name="attempt">Gets what <see cref="Request{T}"/> would offer first.</param>
    public T OnKeptConnection<TConnection, T>(string url, object key, Func<TConnection> open, Func<TConnection, Access, T> attempt)
        where TConnection : IDisposable
    {
        var server = LimitOf(url);
        T Attempt()
        {
            var connection = Idle.TakeOrMakeRoom(key, total.Room) is TConnection kept ? kept : open();
            try
            {
                return attempt(connection, signIn.FirstOffer(url));
            }
            finally
            {
                Idle.Keep(key, connection);
                if (server.Limit < run.ThrottleLimit)
                {
                    // The server has dropped connections, so it has none to spare.
                    Idle.Trim(0);
                }
            }
        }

        return server.Within(() => total.Within(Attempt, run.Cancellation), run.Cancellation);
    }

    private ConnectionLimit LimitOf(string url) =>
        perServer.GetOrAdd(RepositoryUrl.Server(url), _ => new ConnectionLimit(run.ThrottleLimit));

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
                Idle.Trim(0);
                run.Reporter.Verbose($"{url} dropped or refused the connection; trying again with at most {server.Limit} at once.");
                run.Cancellation.WaitHandle.WaitOne(100 * (1 + failuresAlone));
            }
        }
    }

    // git's words for a connection that is reset as it opens are those for a server that is down.
    private static bool MayBeCrowded(ExternalsException error, TimeSpan after) =>
        error.Id == ErrorId.ConnectionDropped || (error.Id == ErrorId.ServerUnreachable && after < AtOnce);
}

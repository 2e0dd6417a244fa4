using Externals.Model;
using Externals.Platform;
using Externals.Servers;
using Externals.Svn.Client;

namespace Externals.Svn;

/// <summary>The client of this machine, bound to one run.</summary>
public sealed class Subversion(Run run, Network network)
{
    private readonly Lazy<ISvnClient> client = new(SvnClients.Choose);

    public Run Run => run;

    public T Local<T>(Func<ISvnClient, SvnCall, T> read) => read(client.Value, new SvnCall(run));

    public void Local(Action<ISvnClient, SvnCall> change) => change(client.Value, new SvnCall(run));

    /// <summary>Those of <paramref name="paths"/> that are versioned, by path.</summary>
    public Dictionary<string, SvnInfo> Describe(IReadOnlyList<string> paths) =>
        paths.Count == 0 ? [] : Local((svn, call) => svn.Info(paths, call)).ToDictionary(info => info.Path!, RelativePath.Comparer);

    /// <summary>Makes one request to the server of <paramref name="url"/>, under the rules of <see cref="Network"/>.</summary>
    public T Remote<T>(string url, Func<ISvnClient, SvnCall, T> request, IReadOnlyList<string>? options = null)
    {
        var call = new SvnCall(run) { Options = options ?? [] };
        return network.Request(url, access => request(client.Value, call with { Access = access }), SshTunnel.CommandFor(url, call));
    }
}

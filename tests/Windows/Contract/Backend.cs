using System.Text;
using Externals.Svn.Client;
using SharpSvn;

namespace Externals.Tests.SvnClient;

/// <summary>The client under contract, and what its tests need that is not part of it.</summary>
internal static class Backend
{
    public static ISvnClient Client => SvnClients.Choose();

    public static void CreateRepository(string path, string dump)
    {
        using var administrator = new SvnRepositoryClient();
        administrator.CreateRepository(path);
        administrator.LoadRepository(path, new MemoryStream(Encoding.UTF8.GetBytes(dump)));
    }

    public static void CheckoutWithExternals(string url, string path) => With(client => client.CheckOut(new Uri(url), path));

    public static void Add(string path) => With(client => client.Add(path, SharpSvn.SvnDepth.Infinity));

    public static void Delete(string path) => With(client => client.Delete(path));

    public static void Lock(string url, string owner) =>
        With(client =>
        {
            client.Authentication.ForceCredentials(owner, "");
            client.RemoteLock(new Uri(url), "");
        });

    private static void With(Action<SharpSvn.SvnClient> work)
    {
        using var client = new SharpSvn.SvnClient();
        work(client);
    }
}

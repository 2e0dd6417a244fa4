using Externals.Platform;
using Externals.Svn.Client;
using Externals.Tests.Support;

namespace Externals.Tests.SvnClient;

/// <summary>The client under contract, and what its tests need that is not part of it.</summary>
internal static class Backend
{
    private static readonly string Anywhere = Path.GetTempPath();

    public static ISvnClient Client { get; } = SvnClients.Choose("cli", Processes.Find("svn"));

    public static void CreateRepository(string path, string dump)
    {
        Programs.Run("svnadmin", Anywhere, ["create", path]);
        Programs.Run("svnadmin", Anywhere, ["load", "--quiet", path], dump);
    }

    public static void CheckoutWithExternals(string url, string path) => Programs.Svn(Anywhere, "checkout", url, path);

    public static void Add(string path) => Programs.Svn(Anywhere, "add", path);

    public static void Delete(string path) => Programs.Svn(Anywhere, "delete", path);

    public static void Lock(string url, string owner) => Programs.Svn(Anywhere, "lock", "--username", owner, url);
}

public sealed class PasswordServer : IDisposable
{
    private readonly Sandbox sandbox = new();

    public PasswordServer() => Url = sandbox.StartSvnServer(("alice", SignInContract.Password)).Url;

    public string Url { get; }

    public string Folder => sandbox["repos"];

    public void Dispose() => sandbox.Dispose();
}

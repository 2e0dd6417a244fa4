using Externals.Platform;

namespace Externals.Tests.Support;

/// <summary>A temporary folder for one test. Repositories go into its <c>repos</c> folder, which is what its servers serve.</summary>
public sealed class Sandbox : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly List<SvnServer> servers = [];

    public string Path => folder.Path;

    public string this[string relative] => System.IO.Path.GetFullPath(folder[relative]);

    private string Repositories => Directory.CreateDirectory(this["repos"]).FullName;

    /// <summary>Writes a file, with the folders above it, and returns its full path.</summary>
    public string Write(string relative, string text)
    {
        var path = this[relative];
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        return path;
    }

    public string Read(string relative) => File.ReadAllText(this[relative]);

    public GitOrigin NewGitRepository(string name = "repo") => new(System.IO.Path.Combine(Repositories, name + ".git"));

    public SvnOrigin NewSvnRepository(string name = "repo") => new(System.IO.Path.Combine(Repositories, name));

    /// <summary>Serves every Subversion repository here: to anybody, or only to <paramref name="users"/> if there are any.</summary>
    public SvnServer StartSvnServer(params (string Name, string Password)[] users)
    {
        servers.Add(new SvnServer(Repositories, this[$"svnserve-{servers.Count}"], users));
        return servers[^1];
    }

    public void Dispose()
    {
        servers.ForEach(server => server.Dispose());
        folder.Dispose();
    }
}

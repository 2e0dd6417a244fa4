using Externals.Model;

namespace Externals.Git;

/// <summary>Gives a checkout's remote a new address.</summary>
internal sealed class GitRelocator(GitProgram git, string folder)
{
    /// <summary>
    /// The new address is the same repository if it has all that the checkout had from the old one on its way to HEAD.
    /// </summary>
    public bool TryRelocate(string url, bool isMain)
    {
        var state = git.Read(folder, reader => GitState.Read(reader, isMain ? null : url));
        if (state is not { Remote: { } remote, Head: { } head })
        {
            return false;
        }

        var lastFetched = LastFetched(state, head);
        if (lastFetched is null)
        {
            return false;
        }

        var isSameRepository = Has(url, lastFetched);
        if (isSameRepository)
        {
            SetAddress(remote, url);
        }

        return isSameRepository;
    }

    /// <summary>An address for pushing that is the old repository's, by whatever protocol, goes with the old address.</summary>
    public void SetAddress(GitRemote remote, string url)
    {
        var key = $"remote.{remote.Name}.pushurl";
        var pushUrls = git.Read(folder, reader => reader.Settings().Where(setting => setting.Key == key).ToList());
        var stale = pushUrls.Select(setting => setting.Value).Where(pushUrl => IsSameRepository(pushUrl, remote.Url));
        foreach (var pushUrl in stale.Where(pushUrl => !IsSameRepository(pushUrl, url)))
        {
            git.Local(folder, "config", "--unset-all", "--", key, GitAddresses.PatternFor(pushUrl));
            git.Run.Reporter.Warn($"{folder} no longer pushes to {pushUrl}, which is its old repository.");
        }

        var plain = RepositoryUrl.WithoutPassword(url);
        git.Local(folder, "config", "--replace-all", "--", $"remote.{remote.Name}.url", plain, GitAddresses.PatternFor(remote.Url));
    }

    private static bool IsSameRepository(string one, string other)
    {
        static string PathIn(string url) => RepositoryUrl.Identity(url).Split('/', 4)[^1];
        return RepositoryUrl.Host(one) == RepositoryUrl.Host(other) && PathIn(one) == PathIn(other);
    }

    private bool Has(string url, string commit)
    {
        string[] refspecs = [$"+{GitState.Heads}*:{OwnRefs.Candidates}heads/*", $"+{GitState.Tags}*:{OwnRefs.Candidates}tags/*"];
        try
        {
            string[] options = ["--progress", "--no-tags", "--no-recurse-submodules"];
            git.Remote(url, folder, ["fetch", .. options, "--", RepositoryUrl.WithoutPassword(url), .. refspecs]);
            return git.Local(folder, "rev-list", "-1", commit, "--not", $"--glob={OwnRefs.Candidates}*", "--").Length == 0;
        }
        finally
        {
            var deletions = git.Lines(folder, "for-each-ref", "--format=delete %(refname)", OwnRefs.Candidates);
            git.Lines(folder, ["update-ref", "--stdin"], deletions);
        }
    }

    /// <summary>The newest commit on the way to HEAD that came from the remote.</summary>
    private string? LastFetched(GitState state, string head)
    {
        if (state.Upstream is { Tip: { } tip } upstream && upstream.Remote.Name == state.Remote?.Name)
        {
            return tip;
        }

        string[] fromRemote = [$"--remotes={state.Remote?.Name}", $"--glob={OwnRefs.Shared}*", $"--glob={OwnRefs.Tags}*"];
        var local = git.Lines(folder, ["rev-list", "--boundary", head, "--not", .. fromRemote, "--"]);
        return local.Length == 0 ? head : Array.Find(local, line => line.StartsWith('-'))?[1..];
    }
}

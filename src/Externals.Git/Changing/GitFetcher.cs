using Externals.Model;
using Externals.Providers;

namespace Externals.Git;

/// <summary>Brings what a checkout needs from one remote, with as few requests as it can. It asks each question once.</summary>
internal sealed class GitFetcher(GitProgram git, Wanted wanted, GitRemote remote)
{
    // The branches that are known to be up to date, with their commits.
    private readonly Dictionary<string, string?> tips = [];

    public RemoteRefs Refs { get; } = new(git, wanted, remote);

    private string Folder => wanted.Folder;

    private string? GitFolder => ScmFolder.Find(Folder, Scm.Git);

    private bool IsShallow => File.Exists(Path.Join(GitFolder, "shallow"));

    // A depth cuts the history at that commit, which in a checkout that is in use would part its branch from the remote's.
    private string[] Depth => IsShallow && !File.Exists(Path.Join(GitFolder, "index")) ? ["--depth=1"] : [];

    /// <summary>The tip of a branch, fetched only if it has moved; null if the remote has no such branch.</summary>
    /// <param name="branch">Of the remote.</param>
    /// <param name="known">Where its tracking ref is, if the caller has just read that.</param>
    public string? Branch(string branch, string? known = null)
    {
        if (!tips.TryGetValue(branch, out var tip))
        {
            tip = tips[branch] = UpdateBranch(branch, known);
        }

        return tip;
    }

    /// <summary>
    /// The commit that a tag names on the remote; null if it has no such tag. A tag of that name in the checkout stays as it is.
    /// </summary>
    public string? Tag(string name)
    {
        if (Refs.TagCommit(name) is not { } commit)
        {
            return null;
        }

        var local = Commit(GitState.Tags + name);
        if (local is null)
        {
            Fetch(Depth, $"{GitState.Tags}{name}:{GitState.Tags}{name}");
        }

        var known = git.Read(Folder, reader => GitState.Tag(reader, name));
        if (known != commit)
        {
            Fetch([.. Depth, "--no-tags"], $"+{GitState.Tags}{name}:{OwnRefs.Tags}{name}");
        }

        return git.Read(Folder, reader => GitState.Tag(reader, name));
    }

    /// <summary>Fetches until the revision is known, with the cheapest request first; null if the remote does not have it.</summary>
    public string? Revision(GitState state, string revision)
    {
        var tag = GitState.Tags + revision;
        try
        {
            Fetch(Depth, GitState.IsWholeId(revision) ? $"{revision}:{OwnRefs.Shared}{revision}" : $"{tag}:{tag}");
        }
        catch (ExternalsException error) when (error.Id is ErrorId.BranchNotFound or ErrorId.ScmFailed)
        {
            // It is no tag, or the server does not give out commits by their id.
        }

        var commit = git.Read(Folder, reader => state.Resolve(reader, revision));
        if (commit is not null)
        {
            return commit;
        }

        try
        {
            FetchBranches(IsShallow ? ["--unshallow"] : [], remote.Refspec("*"), $"+{GitState.Tags}*:{OwnRefs.Tags}*");
        }
        catch (ExternalsException error) when (MayBeOfOneRef(error))
        {
            // The commit may have arrived all the same.
            commit = git.Read(Folder, reader => state.Resolve(reader, revision));
            if (commit is null)
            {
                throw;
            }

            return commit;
        }

        return git.Read(Folder, reader => state.Resolve(reader, revision));
    }

    /// <summary>The branch that a new clone would be on; null for an empty repository.</summary>
    /// <param name="preferred">
    /// Decides where the remote names none, as a bundle does, or a repository whose HEAD was never set.
    /// </param>
    public string? DefaultBranch(string? preferred)
    {
        if (preferred is not null && Refs.IsStillDefault(preferred))
        {
            return preferred;
        }

        var isHead = preferred is not null && Refs.IsNarrow && HasTipOfRemoteHead(preferred);
        if (isHead)
        {
            return preferred;
        }

        var refs = Refs.List("HEAD", GitState.Heads + "*");
        var named = Refs.HeadBranch();
        return refs.Where(pair => pair.Key.StartsWith(GitState.Heads, StringComparison.Ordinal))
            .Select(pair => (Name: pair.Key[GitState.Heads.Length..], IsHead: pair.Value == refs.GetValueOrDefault("HEAD")))
            .OrderByDescending(branch => branch.Name == named)
            .ThenByDescending(branch => branch.IsHead)
            .ThenByDescending(branch => branch.Name == preferred)
            .ThenByDescending(branch => branch.Name is "main" or "master")
            .FirstOrDefault()
            .Name;
    }

    /// <summary>A date can only be looked up in the whole history.</summary>
    public void Deepen()
    {
        if (IsShallow)
        {
            Fetch(["--unshallow"]);
        }
    }

    /// <summary>A shallow checkout may lack the history that joins a commit to a branch. This fetches more until they meet.</summary>
    public void Connect(string commit, string branch)
    {
        string[] attempts = ["--deepen=50", "--deepen=1000", "--unshallow"];
        foreach (var attempt in attempts)
        {
            var areApart = IsShallow && git.Ask(Folder, "merge-base", commit, remote.TrackingRef(branch)) is null;
            if (!areApart)
            {
                return;
            }

            Fetch([attempt, "--no-tags"], remote.Refspec(branch));
        }
    }

    /// <summary>Lets a branch of a single-branch clone have this upstream.</summary>
    public void Track(string branch)
    {
        if (!remote.Tracks(branch))
        {
            git.Local(Folder, "remote", "set-branches", "--add", remote.Name, branch);
        }
    }

    /// <summary>Windows cannot hold every name of a branch, nor two that differ only in case.</summary>
    private static bool MayBeOfOneRef(ExternalsException error) => error.Id is ErrorId.Locked or ErrorId.ScmFailed;

    private string? UpdateBranch(string branch, string? known)
    {
        known ??= Commit(remote.TrackingRef(branch));
        if (known is not null && Refs.IsStillAt(branch, known))
        {
            return known;
        }

        if (!Refs.List(GitState.Heads + branch).TryGetValue(GitState.Heads + branch, out var tip))
        {
            return null;
        }

        if (tip == known)
        {
            return tip;
        }

        FetchWithOthers(branch);
        return Commit(remote.TrackingRef(branch));
    }

    /// <summary>Another branch that git cannot write must not stop this one.</summary>
    private void FetchWithOthers(string branch)
    {
        try
        {
            FetchBranches([], remote.Refspec(remote.FetchesAllBranches ? "*" : branch));
        }
        catch (ExternalsException error) when (remote.FetchesAllBranches && MayBeOfOneRef(error))
        {
            Fetch(["--no-tags"], remote.Refspec(branch));
            git.Run.Reporter.Warn($"{Folder}: only the branch {branch} was fetched. {error.Message}");
        }
    }

    /// <summary>A listing that has HEAD has every ref, whereas a fetch can ask for HEAD alone.</summary>
    private bool HasTipOfRemoteHead(string branch)
    {
        try
        {
            Fetch(["--no-tags"], $"+HEAD:{OwnRefs.RemoteHead}");
        }
        catch (ExternalsException error) when (error.Id is ErrorId.BranchNotFound or ErrorId.ScmFailed)
        {
            return false;
        }

        var head = Commit(OwnRefs.RemoteHead);
        if (head is not null && head == Commit(remote.TrackingRef(branch)))
        {
            tips[branch] = head;
            return true;
        }

        return Refs.List(GitState.Heads + branch).ContainsValue(head ?? "");
    }

    /// <summary>git fails the whole fetch for one ref that it cannot write, such as a tag that has moved.</summary>
    private void FetchBranches(string[] options, params string[] refspecs)
    {
        try
        {
            Fetch(options, refspecs);
        }
        catch (ExternalsException error) when (error.Id == ErrorId.ScmFailed)
        {
            DropRefsInTheWay();
            Fetch([.. options.Where(option => option != "--unshallow" || IsShallow), "--no-tags"], refspecs);
        }
    }

    /// <summary>The remote may have turned <c>rel</c> into <c>rel/1</c>, or back, and git cannot hold both names.</summary>
    private void DropRefsInTheWay()
    {
        var branches = Refs.List(GitState.Heads + "*").Keys.Select(name => name[GitState.Heads.Length..]).ToHashSet();
        var folders = branches.SelectMany(RelativePath.Ancestors).ToHashSet();
        var prefix = remote.TrackingRef("");
        var tracked = git.Lines(Folder, "for-each-ref", "--format=%(refname) %(objectname)", prefix);
        foreach (var fields in tracked.Select(line => line.Split(' ')))
        {
            var branch = fields[0][prefix.Length..];
            if (folders.Contains(branch) || RelativePath.Ancestors(branch).Any(branches.Contains))
            {
                git.Keep(Folder, fields[1]);
                git.Local(Folder, "update-ref", "--no-deref", "-d", fields[0]);
            }
        }
    }

    // Pruning would take away the reflogs that tell a server's commits from the user's, so only the definition's options can ask for
    // it.
    private void Fetch(string[] options, params string[] refspecs)
    {
        var (global, own) = GitOptions.Split("fetch", wanted, OptionUse.Update, git.Run);
        string[] onlyThese = refspecs.Length > 0 ? ["--refmap="] : [];
        string[] arguments =
        [
            .. global,
            "fetch",
            "--no-prune",
            "--no-recurse-submodules",
            .. onlyThese,
            .. own,
            "--progress",
            .. options,
            "--",
            remote.Name,
            .. refspecs,
        ];
        Journal.Record(GitFolder, "fetch", () => git.Remote(remote.Url, Folder, arguments), git.Run.Cancellation);
    }

    private string? Commit(string revision) => git.Read(Folder, reader => reader.Commit(revision));
}

using Externals.Checkouts;
using Externals.Definitions;

namespace Externals.Git;

/// <summary>Brings what a checkout needs from one remote, with as few requests as it can.</summary>
internal sealed class GitFetcher(GitProgram git, Wanted wanted, GitRemote remote)
{
    private string Folder => wanted.Folder;

    private bool IsShallow => File.Exists(Path.Join(ScmFolder.Find(Folder, Scm.Git), "shallow"));

    private RemoteRefs Refs => new(git, wanted, remote);

    /// <summary>The tip of a branch, fetched only if it has moved; null if the remote has no such branch.</summary>
    /// <param name="branch">Of the remote.</param>
    /// <param name="known">Where its tracking ref is, if the caller has just read that.</param>
    public string? Branch(string branch, string? known = null)
    {
        var (name, tracking) = (GitState.Heads + branch, remote.TrackingRef(branch));
        if (!Refs.List(name).TryGetValue(name, out var tip))
        {
            return null;
        }

        known ??= git.Read(Folder, reader => reader.Commit(tracking));
        if (tip == known)
        {
            return tip;
        }

        if (known is null && !remote.FetchesAllBranches)
        {
            // A single-branch clone can track only the branches that its settings name.
            Fetch([], $"+{name}:{tracking}");
            git.Local(Folder, "remote", "set-branches", "--add", remote.Name, branch);
        }
        else
        {
            Fetch([]);
        }

        return git.Read(Folder, reader => reader.Commit(tracking));
    }

    /// <summary>Fetches until the revision is known, with the cheapest request first; null if the remote does not have it.</summary>
    public string? Revision(GitState state, string revision)
    {
        // A depth cuts the history at that commit, which in a checkout that is in use would part its branch from the remote's.
        string[] depth = IsShallow && !File.Exists(Path.Join(ScmFolder.Find(Folder, Scm.Git), "index")) ? ["--depth=1"] : [];
        var isId = revision.Length >= 40 && revision.All(char.IsAsciiHexDigit);
        Action[] attempts =
        [
            () => Fetch(depth, isId ? $"{revision}:{GitObserver.SharedRefs}{revision}" : $"refs/tags/{revision}:refs/tags/{revision}"),
            () =>
                Fetch(
                    [.. IsShallow ? ["--unshallow"] : Array.Empty<string>(), "--tags"],
                    $"+{GitState.Heads}*:{remote.TrackingRef("*")}"
                ),
        ];
        foreach (var attempt in attempts)
        {
            try
            {
                attempt();
            }
            catch (ExternalsException error) when (attempt != attempts[^1] && error.Id is ErrorId.BranchNotFound or ErrorId.ScmFailed)
            {
                continue;
            }

            if (git.Read(Folder, reader => state.Resolve(reader, revision)) is { } commit)
            {
                return commit;
            }
        }

        return null;
    }

    /// <summary>Null for an empty repository. A bundle, or a repository whose HEAD was never set, names none; then the usual names decide.</summary>
    public string? DefaultBranch(string? preferred)
    {
        var refs = Refs.List("HEAD", GitState.Heads + "*");
        return refs.Where(pair => pair.Key.StartsWith(GitState.Heads, StringComparison.Ordinal))
            .Select(pair => (Name: pair.Key[GitState.Heads.Length..], IsHead: pair.Value == refs.GetValueOrDefault("HEAD")))
            .OrderBy(branch => (!branch.IsHead, branch.Name != preferred, branch.Name is not ("main" or "master")))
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

    public void Fetch(string[] options, params string[] refspecs) =>
        Journal.Record(
            ScmFolder.Find(Folder, Scm.Git),
            "fetch",
            () =>
                git.Remote(
                    remote.Url,
                    Folder,
                    [
                        .. GitOptions.Command("fetch", wanted, OptionUse.Update, git.Run),
                        "--progress",
                        .. options,
                        "--",
                        remote.Name,
                        .. refspecs,
                    ]
                ),
            git.Run.Cancellation
        );
}

using Externals.Sync;

namespace Externals.Git;

/// <summary>
/// Asks the servers about what a checkout cannot know: whether they still have the commits that it is not shown to have received,
/// and whether its tags, notes and other refs are theirs. A checkout that has neither makes no request.
/// </summary>
internal sealed class ServerCheck(GitProgram git, string folder)
{
    private readonly List<string> failures = [];

    /// <summary>For a checkout and for the submodules whose history alone it has.</summary>
    public static List<string> FindMissing(GitProgram git, string folder)
    {
        var missing = new ServerCheck(git, folder).FindMissing();
        foreach (var history in SubmoduleHistory.WithoutFiles(git, folder))
        {
            var own = new ServerCheck(git.InGitFolders(), history.GitFolder).FindMissing();
            missing.AddRange(own.Select(work => $"{work} in the history of the submodule {history.Name}"));
        }

        return missing;
    }

    private List<string> FindMissing()
    {
        var refs = LocalRef.List(git, folder);
        var doubtful = Doubtful(refs);
        var logs = new Reflogs(git, folder);
        var lines = refs.FindAll(local => local.Commit is not null);
        var head = git.Ask(folder, "rev-parse", "--verify", "--quiet", "HEAD");
        if (head is not null && !lines.Exists(line => line.IsBranch && line.Commit == head))
        {
            lines.Add(new LocalRef("a detached HEAD", head, head));
        }

        var received = Received(logs);
        var branchTips = lines.Where(line => !line.IsTag).Select(line => line.Commit).OfType<string>();
        var unexplained = new Ancestry(git, folder, [.. branchTips, .. received.Select(id => "^" + id)], []).Commits;
        var hasOwnCommits = logs.ShowOwnCommits || unexplained.Count > 0;
        if (doubtful.Count == 0 && !hasOwnCommits)
        {
            return [];
        }

        var remotes = GitState.Read(new ProgramReader(git, folder), null).Remotes;
        var offered = remotes.ToDictionary(remote => remote, Advertised);
        var ids = offered.Values.SelectMany(tips => tips).ToHashSet();
        var dropped = hasOwnCommits ? Dropped(lines, logs, ids, unexplained) : [];
        if (dropped.Count > 0)
        {
            // A server whose branches have moved on may have the commits below tips that are not here yet.
            remotes.Where(remote => offered[remote].Length > 0).ToList().ForEach(DownloadCommits);
            dropped = Dropped(lines, logs, ids, unexplained);
        }

        var names = dropped.Union(doubtful.Where(local => !ids.Contains(local.Id))).Select(local => local.Shown).ToList();
        var reason =
            failures.Count == 0 ? "which no server has now" : $"which no server is shown to have ({string.Join(" ", failures)})";
        return names.Count == 0 ? [] : [$"what is on {WorkGuard.Name(names)}, {reason}"];
    }

    /// <summary>
    /// The refs other than branches that hold something of their own: commits, other objects, or a message of the user's.
    /// </summary>
    private List<LocalRef> Doubtful(List<LocalRef> refs)
    {
        var others = refs.FindAll(local => !local.IsBranch);
        if (others.Count == 0)
        {
            return [];
        }

        var counts = new LocalCommits(git, folder).CountOwn([.. others.Select(local => local.Commit).OfType<string>()]);
        var user = git.Ask(folder, "var", "GIT_COMMITTER_IDENT") ?? "";
        return others.FindAll(local =>
            local.Commit is null
            || counts[local.Commit] > 0
            || (local.Tagger.Length > 0 && user.Contains(local.Tagger, StringComparison.OrdinalIgnoreCase))
        );
    }

    /// <summary>The commits that the reflogs and the module's own refs show a server to have given.</summary>
    private List<string> Received(Reflogs logs) =>
        [.. logs.Received, .. git.Lines(folder, "for-each-ref", "--format=%(objectname)", OwnRefs.Prefix)];

    /// <summary>
    /// The refs that lead to a commit which was, or may have been, made here, and which is below none of the servers' refs.
    /// </summary>
    private List<LocalRef> Dropped(List<LocalRef> lines, Reflogs logs, HashSet<string> offered, IEnumerable<string> unexplained)
    {
        var tips = lines.Select(line => line.Commit).OfType<string>();
        var graph = new Ancestry(git, folder, [.. tips, .. logs.Tips, .. offered.Select(id => "^" + id)], []);
        HashSet<string> own = [.. logs.MadeHere(graph), .. unexplained];
        return lines.FindAll(line => graph.Reach(line.Commit).Overlaps(own));
    }

    private string[] Advertised(GitRemote remote)
    {
        var listing = Request(remote, "ls-remote", "--", remote.Name);
        return [.. listing.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('\t')[0])];
    }

    // A dry run downloads the commits, and moves no ref.
    private void DownloadCommits(GitRemote remote) =>
        Request(
            remote,
            "fetch",
            "--dry-run",
            "--progress",
            "--no-tags",
            "--no-prune",
            "--no-recurse-submodules",
            "--refmap=",
            "--",
            remote.Name,
            $"+{GitState.Heads}*:{OwnRefs.Candidates}heads/*",
            $"+{GitState.Tags}*:{OwnRefs.Candidates}tags/*"
        );

    private string Request(GitRemote remote, params string[] arguments)
    {
        try
        {
            return git.Remote(remote.Url, folder, arguments);
        }
        catch (ExternalsException error)
        {
            failures.Add($"{remote.Name} could not be asked: {error.Message}");
            return "";
        }
    }
}

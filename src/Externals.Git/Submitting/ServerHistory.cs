using Externals.Model;

namespace Externals.Git;

/// <summary>What the server that a remote fetches from has today. Asking moves no ref of the checkout.</summary>
internal sealed class ServerHistory(GitProgram git, string folder, string remote)
{
    private readonly CommitGraph graph = new(git, folder);
    private readonly HashSet<string> fetched = [];
    private Dictionary<string, string>? refs;
    private string? url;

    public string Remote => remote;

    public string Url => url ??= git.Local(folder, "ls-remote", "--get-url", "--", remote);

    private string Tracking => $"refs/remotes/{remote}/";

    // A push moves the tracking refs even when it goes to another server.
    private bool AreTrackingRefsTrue => git.Ask(folder, "remote", "get-url", "--push", "--", remote) == Url;

    private Dictionary<string, string> Refs =>
        refs ??= git.Remote(Url, folder, ["ls-remote", "--", remote])
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split('\t', 2))
            .DistinctBy(fields => fields[1])
            .ToDictionary(fields => fields[1], fields => fields[0]);

    public bool HasTag(string name) => Refs.ContainsKey(GitState.Tags + name);

    public bool HasBranch(string name) => (AreTrackingRefsTrue && IsTracked(name)) || Refs.ContainsKey(GitState.Heads + name);

    public void EnsureHas(string commit)
    {
        var seen = AreTrackingRefsTrue ? graph.Tips(Tracking, OwnRefs.Shared) : graph.Tips(OwnRefs.Shared);
        if (Lacking(graph.Between([commit], seen).Take(1)).Count > 0)
        {
            throw new ExternalsException(
                ErrorId.RevisionNotFound,
                $"{Url} does not have {Revisions.Brief(commit)}. Push that commit to {remote} with git in '{folder}'."
            );
        }
    }

    /// <summary>Of the history of <paramref name="commits"/>, what no ref of the server leads to; children first.</summary>
    /// <param name="commits">None spares the request.</param>
    /// <param name="only">The one ref that counts, if the server has it.</param>
    public List<string> Lacking(IEnumerable<string> commits, string? only = null)
    {
        var tips = commits.ToList();
        if (tips.Count == 0)
        {
            return [];
        }

        List<string> names = only is not null && Refs.ContainsKey(only) ? [only] : [.. Refs.Keys];
        var kept = names.ConvertAll(name => Refs[name]);
        var lacking = graph.Between(tips, kept);
        if (lacking.Count == 0 || git.Run.Reporter.IsRehearsal)
        {
            return lacking;
        }

        FetchMovedBranches(names);
        return graph.Between(tips, kept);
    }

    private bool IsTracked(string branch) => git.Read(folder, reader => reader.Commit(Tracking + branch)) is not null;

    /// <summary>A branch that has moved on says nothing about its history until its new commits are here.</summary>
    private void FetchMovedBranches(List<string> names)
    {
        const int MostNames = 100;
        var known = graph.Tips(Tracking, GitState.Heads).ToHashSet();
        var moved = names.Where(name => name.StartsWith(GitState.Heads, StringComparison.Ordinal) && !known.Contains(Refs[name]));
        string[] objectsOnly = ["--refmap=", "--no-tags", "--no-prune", "--no-recurse-submodules", "--no-write-fetch-head"];
        foreach (var some in moved.Where(fetched.Add).Chunk(MostNames))
        {
            git.Remote(Url, folder, ["fetch", "--progress", .. objectsOnly, "--", remote, .. some]);
        }
    }
}

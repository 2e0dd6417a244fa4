namespace Externals.Git;

/// <summary>The commits that a branch has and the remote's branch does not.</summary>
/// <param name="Own">How many of them are the user's.</param>
/// <param name="Withdrawn">
/// The others, each before its parents: the remote's branch has dropped them, or they belong to the one that was followed before it.
/// </param>
/// <param name="AreSeparable">Whether none of the user's lies below a withdrawn one.</param>
internal sealed record Divergence(int Own, IReadOnlyList<string> Withdrawn, bool AreSeparable)
{
    /// <summary>Whether the branch that was followed before still has all of <see cref="Withdrawn"/>.</summary>
    public bool AreOnFormerRemote { get; init; }
}

/// <summary>
/// Tells the user's commits from those that came from a server, which are no work even if the server has dropped them.
/// </summary>
internal sealed class LocalCommits(GitProgram git, string folder)
{
    /// <summary>
    /// For each of these commits, how many in its history are the user's and were on no server when it was last asked.
    /// </summary>
    /// <param name="tips">Ids.</param>
    /// <param name="keepers">Arguments of <c>rev-list</c> for more commits that are not to be counted.</param>
    public Dictionary<string, int> CountOwn(IReadOnlyCollection<string> tips, params string[] keepers)
    {
        string[] without = [.. OwnRefs.OnServers, .. keepers];
        var graph = new Ancestry(git, folder, tips, without);
        HashSet<string> received = [];
        if (graph.Commits.Count > 0)
        {
            var logs = new Reflogs(git, folder);
            var pin = git.Ask(folder, "rev-parse", "--verify", "--quiet", OwnRefs.Pin);
            string[] offered = [.. logs.Received, .. pin is null ? Array.Empty<string>() : [pin]];
            graph = new Ancestry(git, folder, [.. tips, .. logs.Tips, .. offered], without);
            received = [.. graph.Reach(offered).Except(logs.MadeHere(graph))];
        }

        return tips.Distinct().ToDictionary(tip => tip, tip => graph.Reach(tip).Except(received).Count());
    }

    /// <param name="head">The local branch's commit.</param>
    /// <param name="tip">The remote branch's.</param>
    /// <param name="trackingRefs">The remote branch, and any that the definition named before it.</param>
    public Divergence Compare(string head, string tip, IReadOnlyList<string> trackingRefs)
    {
        var logs = new Reflogs(git, folder);
        List<string> earlier = [];
        if (!logs.IsEmpty)
        {
            earlier.AddRange(trackingRefs.SelectMany(logs.TipsOf));
            earlier.AddRange(git.Read(folder, reader => trackingRefs.Select(reader.Commit).OfType<string>().ToList()));
        }

        // What was pushed to the former remote was meant for that one, whoever made it.
        var former = git.Read(folder, reader => trackingRefs.Skip(1).Select(reader.Commit).OfType<string>().ToList());
        var graph = new Ancestry(git, folder, [head, "^" + tip, .. earlier, .. former, .. logs.Tips], []);
        var onFormer = graph.Reach(former);
        var ahead = graph.Reach(head);
        var dropped = graph.Reach(earlier).Except(logs.MadeHere(graph)).Union(onFormer).ToHashSet();
        var withdrawn = graph.Commits.Where(commit => ahead.Contains(commit) && dropped.Contains(commit)).ToList();
        var areSeparable = graph.Reach(withdrawn.FirstOrDefault()).SetEquals(withdrawn);
        return new Divergence(ahead.Count - withdrawn.Count, withdrawn, areSeparable)
        {
            AreOnFormerRemote = withdrawn.Count > 0 && onFormer.IsSupersetOf(withdrawn),
        };
    }
}

namespace Externals.Git;

/// <summary>Where the branches of one remote have been, by the reflogs of their tracking refs.</summary>
internal sealed class TrackingLog(GitProgram git, string folder, string remote)
{
    private const string PushReason = "update by push";

    private readonly Lazy<ILookup<string, Entry>> logs = new(() => Read(git, folder, remote));

    /// <summary>The tips that one tracking ref got from the server, and not from a push of this checkout.</summary>
    public IEnumerable<string> Fetched(string trackingRef) =>
        Whole(trackingRef).Where(entry => !entry.IsPush).Select(entry => entry.Tip);

    /// <summary>The same for all of the remote's branches.</summary>
    public IEnumerable<string> Fetched()
    {
        var entries = logs.Value.SelectMany(log => log).ToList();
        var pushed = entries.Where(entry => entry.IsPush).Select(entry => entry.Tip);
        var present = new CommitGraph(git, folder).Tips($"refs/remotes/{remote}/").Except(pushed);
        return entries.Where(entry => !entry.IsPush).Select(entry => entry.Tip).Union(present);
    }

    /// <summary>The commits that pushes of this checkout added to the remote's branches.</summary>
    public IEnumerable<string> Pushed()
    {
        var graph = new CommitGraph(git, folder);
        foreach (var log in logs.Value.Where(log => log.Any(entry => entry.IsPush)))
        {
            var entries = Whole(log.Key);
            foreach (var at in Enumerable.Range(0, entries.Count).Where(at => entries[at].IsPush))
            {
                // The first push of a branch also holds the history of the branch that it was made from.
                var before = at + 1 < entries.Count ? [entries[at + 1].Tip] : FetchedElsewhere(log.Key);
                foreach (var commit in graph.Between([entries[at].Tip], before))
                {
                    yield return commit;
                }
            }
        }
    }

    private static ILookup<string, Entry> Read(GitProgram git, string folder, string remote) =>
        git.Local(folder, "log", "-g", "--no-show-signature", "--format=%gD %H %gs", $"--glob=refs/remotes/{remote}/*", "--")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(' ', 3))
            .ToLookup(fields => fields[0].Split("@{")[0], fields => new Entry(fields[1], fields[2] == PushReason));

    private IEnumerable<string> FetchedElsewhere(string trackingRef) => Fetched().Except(Fetched(trackingRef));

    /// <summary>Newest first. A clone writes no entry, so the tip that it brought is only the old value of the first one.</summary>
    private List<Entry> Whole(string trackingRef)
    {
        var entries = logs.Value[trackingRef].ToList();
        var oldest = entries.Count == 0 ? trackingRef : $"{trackingRef}@{{{entries.Count}}}";
        var cloned = git.Ask(folder, "rev-parse", "--verify", "--quiet", oldest);
        return cloned is null || cloned == entries.LastOrDefault()?.Tip ? entries : [.. entries, new Entry(cloned, IsPush: false)];
    }

    private sealed record Entry(string Tip, bool IsPush);
}

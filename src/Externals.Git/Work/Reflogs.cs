namespace Externals.Git;

/// <summary>
/// What a checkout's reflogs tell of where its commits came from. With no reflogs, nothing is shown to be a server's.
/// </summary>
internal sealed class Reflogs
{
    private const string Remotes = "refs/remotes/";

    private readonly List<Step> steps = [];

    public Reflogs(GitProgram git, string folder)
    {
        var logs = git.Lines(folder, "log", "--walk-reflogs", "--all", "--no-show-signature", "--format=%H %gD %gs", "--")
            .Select(line => line.Split(' ', 3))
            .GroupBy(fields => fields[1].Split("@{")[0])
            .ToList();

        // git lists where each step led. Asked for a time before the first, it gives where that one started.
        var remoteRefs = logs.Select(log => log.Key).Where(IsRemote).ToList();
        var questions = remoteRefs.Select(name => name + "@{1971-01-01}");
        var starts = remoteRefs.Zip(git.Lines(folder, ["cat-file", "--batch-check=%(objectname)"], questions)).ToDictionary();
        foreach (var log in logs)
        {
            var previous = starts.GetValueOrDefault(log.Key);
            if (previous == log.Last()[0] || previous?.Contains(' ') == true)
            {
                previous = null;
            }

            if (previous is not null)
            {
                steps.Add(new Step(log.Key, null, previous, ""));
            }

            foreach (var fields in log.Reverse())
            {
                steps.Add(new Step(log.Key, previous, fields[0], fields.ElementAtOrDefault(2) ?? ""));
                previous = fields[0];
            }
        }
    }

    public bool IsEmpty => steps.Count == 0;

    /// <summary>Whether any commit was made here or pushed from here.</summary>
    public bool ShowOwnCommits => steps.Exists(step => step.IsPush || step.IsCommit);

    /// <summary>The commits that a graph must hold for the other members to be exact.</summary>
    public IEnumerable<string> Tips => steps.Where(step => step.IsPush || step.IsFromServer).Select(step => step.To);

    /// <summary>The commits that a server has offered, on any branch.</summary>
    public IEnumerable<string> Received => steps.Where(step => step.IsFromServer).Select(step => step.To);

    /// <summary>The commits that one remote branch has been at.</summary>
    public IEnumerable<string> TipsOf(string trackingRef) => steps.Where(step => step.Ref == trackingRef).Select(step => step.To);

    /// <summary>The commits that were made here or pushed from here. They stay the user's own when a server drops them.</summary>
    public HashSet<string> MadeHere(Ancestry graph)
    {
        var made = steps.Where(step => step.IsCommit).Select(step => step.To).ToHashSet();
        foreach (var push in steps.Where(step => step.IsPush))
        {
            // The first push of a branch also holds the history of the branch that it was made from.
            var elsewhere = steps.Where(step => step.IsFromServer && step.Ref != push.Ref).Select(step => step.To);
            var before = push.From is null ? elsewhere : [push.From];
            made.UnionWith(graph.Reach(push.To).Except(graph.Reach(before)));
        }

        return made;
    }

    private static bool IsRemote(string name) => name.StartsWith(Remotes, StringComparison.Ordinal);

    private sealed record Step(string Ref, string? From, string To, string Message)
    {
        public bool IsPush => IsRemote(Ref) && Says("update by push");

        public bool IsCommit => Says("commit");

        // A remote branch's log goes when the branch is pruned. That of the local one still shows what was taken from it.
        public bool IsFromServer =>
            IsRemote(Ref) ? !IsPush : Says("clone: from ") || Says("branch: Created from " + Remotes) || IsFastForwardToRemote;

        private bool IsFastForwardToRemote => Says("merge " + Remotes) && Message.EndsWith(": Fast-forward", StringComparison.Ordinal);

        private bool Says(string start) => Message.StartsWith(start, StringComparison.Ordinal);
    }
}

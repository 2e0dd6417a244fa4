using Externals.Model;

namespace Externals.Git;

/// <summary>
/// Finds the commits in a push that came from a server which has since dropped them. git would send them back without a word.
/// </summary>
internal sealed class WithdrawnCommits(GitProgram git, string folder, PushSettings settings)
{
    private readonly CommitGraph graph = new(git, folder);
    private readonly Lazy<Reflogs> logs = new(() => new Reflogs(git, folder));

    public void EnsureNoneIn(RefUpdate update)
    {
        if (git.Read(folder, reader => reader.Commit(update.From)) is not { } tip)
        {
            return;
        }

        // What the upstream withdrew does not belong on a fork either.
        foreach (var remote in new[] { settings.Remote, settings.Upstream?.Remote }.OfType<string>().Distinct())
        {
            if (Find(remote, tip, update) is [var newest, ..] commits)
            {
                var onto = git.Read(folder, reader => reader.Commit(commits[^1] + "^")) is { } parent
                    ? Revisions.Brief(parent)
                    : $"{remote}/{update.Name}";
                throw new ExternalsException(
                    ErrorId.Diverged,
                    $"It would bring back {commits.Count} commit(s) that {remote} has withdrawn, up to {Revisions.Brief(newest)}. "
                        + $"Drop them with 'git rebase --onto {onto} {Revisions.Brief(newest)}', "
                        + "or push with git if you mean to restore them."
                );
            }
        }
    }

    private List<string> Find(string remote, string tip, RefUpdate update)
    {
        var server = new ServerHistory(git, folder, remote);
        string[] present = update.Old is null ? [] : [update.Old];
        List<string> Dropped(List<string> seen, string? onlyRef)
        {
            var sent = graph.Shared(tip, seen).Where(commit => graph.Between([commit], present).Count > 0);
            var lacking = server.Lacking(sent, onlyRef);
            if (lacking.Count == 0)
            {
                return [];
            }

            var history = new Ancestry(git, folder, [tip, .. logs.Value.Tips, .. present.Select(old => "^" + old)], []);
            return [.. lacking.Intersect(history.Reach(tip)).Except(logs.Value.MadeHere(history))];
        }

        // A commit that was taken off this very branch is withdrawn even if another branch still has it.
        var dropped = Dropped(TipsSeen($"refs/remotes/{remote}/{update.Name}"), update.To);
        if (dropped.Count > 0)
        {
            return dropped;
        }

        // The log of a pruned branch is gone. What the local branches took from a server does not say from which.
        var isOnlyRemote = git.Read(folder, reader => GitState.Read(reader, null)).Remotes.Count == 1;
        return Dropped([.. TipsSeen($"refs/remotes/{remote}/"), .. isOnlyRemote ? logs.Value.Received : []], null);
    }

    /// <summary>Where the tracking refs with this name or prefix are and have been.</summary>
    private List<string> TipsSeen(string pattern) =>
        [
            .. git.Lines(folder, "for-each-ref", "--format=%(refname) %(objectname)", pattern)
                .Select(line => line.Split(' '))
                .SelectMany(fields => logs.Value.TipsOf(fields[0]).Append(fields[1])),
        ];
}

using Externals.Definitions;

namespace Externals.Git;

/// <summary>Finds the commits in a push that came from a server which has since dropped them. git would send them back without a word.</summary>
internal sealed class WithdrawnCommits(GitProgram git, string folder, PushSettings settings)
{
    private readonly CommitGraph graph = new(git, folder);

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
        var (log, server) = (new TrackingLog(git, folder, remote), new ServerHistory(git, folder, remote));
        string[] present = update.Old is null ? [] : [update.Old];
        List<string> Dropped(IEnumerable<string> received, string? onlyRef)
        {
            var sent = graph.Shared(tip, [.. received]).Where(commit => graph.Between([commit], present).Count > 0);
            var lacking = server.Lacking(sent, onlyRef);
            return lacking.Count == 0 ? [] : [.. lacking.Intersect(graph.Between([tip], present)).Except(log.Pushed())];
        }

        // A commit that was taken off this very branch is withdrawn even if another branch still has it.
        var onBranch = log.Fetched($"refs/remotes/{remote}/{update.Name}").ToList();
        var dropped = Dropped(onBranch, update.To);
        return dropped.Count > 0 ? dropped : Dropped(log.Fetched().Concat(OnUpstream(log, remote)).Concat(onBranch), null);
    }

    private IEnumerable<string> OnUpstream(TrackingLog log, string remote) =>
        settings.Upstream is { } upstream && upstream.Remote == remote ? log.Fetched(upstream.TrackingRef) : [];
}

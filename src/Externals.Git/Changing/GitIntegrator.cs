using Externals.Model;
using Externals.Sync;

namespace Externals.Git;

/// <summary>
/// Brings the fetched commits of a remote's branch into the current one, and drops those that the remote has withdrawn.
/// </summary>
internal sealed class GitIntegrator(GitProgram git, string folder, GitState state, GitHead mover)
{
    /// <summary>Returns the commit that the branch is then at.</summary>
    /// <param name="branch">The current one.</param>
    /// <param name="tip">The commit of the remote's branch.</param>
    /// <param name="trackingRefs">The remote's branch, and any that the definition named before it.</param>
    /// <param name="mayRebase">Whether the user's commits may be replayed.</param>
    public string? Integrate(string branch, string tip, IReadOnlyList<string> trackingRefs, bool mayRebase)
    {
        if (state.Head == tip)
        {
            return tip;
        }

        if (state.Head is not { } head)
        {
            mover.FastForward(tip, trackingRefs[0]);
            return tip;
        }

        var (ahead, behind) = git.Read(folder, reader => reader.Distance(head, tip));
        if (ahead == 0)
        {
            mover.FastForward(tip, trackingRefs[0]);
            return tip;
        }

        var divergence = new LocalCommits(git, folder).Compare(head, tip, trackingRefs);
        if (behind == 0 && divergence.Withdrawn.Count == 0)
        {
            return head;
        }

        if (divergence.Own == 0)
        {
            git.Keep(folder, head);
            mover.CheckOut(tip, "-B", branch, tip);
            WarnOfWithdrawn(branch, divergence);
            return tip;
        }

        if (!mayRebase || !divergence.AreSeparable)
        {
            throw Diverged(branch, divergence, behind, trackingRefs[0]);
        }

        return Rebase(branch, head, tip, divergence);
    }

    private static ExternalsException Diverged(string branch, Divergence divergence, int behind, string trackingRef)
    {
        var local = $"{branch} has {divergence.Own} local commit(s)";
        var withdrawn = $"{divergence.Withdrawn.Count} that its remote has withdrawn by a forced push";
        var message = divergence switch
        {
            { Withdrawn: [] } => $"{local} and its remote {behind} new one(s). Pass -Rebase, or merge them with git.",
            { AreOnFormerRemote: true } => $"{local} on top of {divergence.Withdrawn.Count} that only its former remote has. "
                + "Push them to that remote, then run the command again.",
            { AreSeparable: true } => $"{local} on top of {withdrawn}. Pass -Rebase to keep only the local ones.",
            _ => $"{local} among {withdrawn}. Choose what to keep with 'git rebase --interactive {trackingRef}'.",
        };
        return new ExternalsException(ErrorId.Diverged, message);
    }

    private string? Rebase(string branch, string head, string tip, Divergence divergence)
    {
        var fork = divergence.Withdrawn is [var newest, ..] ? newest : tip;
        var replayed = FilesOfCommits($"{fork}..{head}");
        EnsureNoEditIsOverlooked(replayed);
        mover.PreventOverwrites(tip, replayed);
        if (fork != tip)
        {
            git.Keep(folder, fork);
        }

        try
        {
            mover.Change(GitRecovery.Rebase, ["rebase", "--merge", "--no-autostash", "--no-fork-point", "--onto", tip, fork]);
        }
        catch (ExternalsException error)
        {
            var conflicts = new GitFiles(git, folder).Conflicted();
            var wasUndone = git.Ask(folder, "rebase", "--abort") is not null;
            if (!wasUndone)
            {
                throw;
            }

            var cause = conflicts.Length > 0 ? $"It conflicts in {WorkGuard.Name(conflicts)}." : error.Message;
            var command = $"git rebase --onto {Revisions.Brief(tip)} {Revisions.Brief(fork)}";
            throw new ExternalsException(
                ErrorId.Conflict,
                $"The rebase of {branch} failed and was undone. {cause} To resolve it yourself, run '{command}' there.",
                error
            );
        }

        WarnOfWithdrawn(branch, divergence);
        return git.Read(folder, reader => reader.Commit("HEAD"));
    }

    private string[] FilesOfCommits(string range)
    {
        var commits = git.Bytes(folder, "rev-list", range, "--");
        string[] command = ["diff-tree", "--stdin", "-r", "--root", "--no-commit-id", "--name-only", "--no-renames", "-z"];
        return git.Local(folder, command, commits).Split('\0', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Undoing a rebase resets the files, and with them the edits that git was told not to see.</summary>
    private void EnsureNoEditIsOverlooked(string[] replayed)
    {
        var files = new GitFiles(git, folder);
        var edited = files
            .OverlookedChanges(files.Index())
            .Where(entry => !entry.SkipsWorktree || replayed.Contains(entry.Path))
            .Select(entry => entry.Path)
            .ToList();
        if (edited.Count > 0)
        {
            throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                $"A rebase could lose the edits that git was told to overlook in {WorkGuard.Name(edited)}. "
                    + "Keep a copy elsewhere and undo them, then run the command again."
            );
        }
    }

    private void WarnOfWithdrawn(string branch, Divergence divergence)
    {
        if (divergence.AreOnFormerRemote)
        {
            git.Run.Reporter.Warn($"{folder}: {branch} leaves {divergence.Withdrawn.Count} commit(s) that only its former remote has.");
        }
        else if (divergence.Withdrawn is [var newest, ..])
        {
            git.Run.Reporter.Warn(
                $"{folder}: the remote's {branch} no longer has {divergence.Withdrawn.Count} commit(s), so they are dropped here too. "
                    + $"The git ref {OwnRefs.Shared}{newest} keeps them."
            );
        }
    }
}

namespace Externals.Git;

/// <summary>Brings the fetched commits of its upstream into the current branch: by a fast-forward, or on request a rebase.</summary>
internal sealed class GitIntegrator(GitProgram git, string folder, GitState state, GitHead mover)
{
    /// <summary>Returns the commit that the branch is then at.</summary>
    public string? Integrate(string tip, Upstream upstream, bool mayRebase)
    {
        var head = state.Head;
        var (ahead, behind) =
            head is null ? (0, 1)
            : head == tip ? (0, 0)
            : git.Read(folder, reader => reader.Distance(head, tip));
        if (behind == 0)
        {
            return head;
        }

        if (ahead == 0)
        {
            mover.Change(
                $"{GitRecovery.Checkout} {tip}",
                "merge",
                "--ff-only",
                "--no-overwrite-ignore",
                "--quiet",
                upstream.TrackingRef
            );
            return tip;
        }

        return mayRebase
            ? Rebase(upstream)
            : throw new ExternalsException(
                ErrorId.Diverged,
                $"{state.Branch} has {ahead} local commit(s) and its remote {behind} new one(s). Pass -Rebase, or merge them with git."
            );
    }

    private string? Rebase(Upstream upstream)
    {
        try
        {
            mover.Change(GitRecovery.Rebase, "rebase", "--no-autostash", "--fork-point", upstream.TrackingRef);
            return git.Read(folder, reader => reader.Commit("HEAD"));
        }
        catch (ExternalsException error) when (git.Ask(folder, "rebase", "--abort") is not null)
        {
            throw new ExternalsException(
                ErrorId.Conflict,
                $"The rebase failed and was undone. Rebase {state.Branch} with git. {error.Message}",
                error
            );
        }
    }
}

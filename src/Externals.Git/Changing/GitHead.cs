using Externals.Model;
using Externals.Providers;

namespace Externals.Git;

/// <summary>Moves HEAD and the files with it, under the journal, and keeps track of what that leaves behind.</summary>
internal sealed class GitHead(GitProgram git, Wanted wanted, GitState state, MoveOptions options, bool isFresh)
{
    private string Folder => wanted.Folder;

    public StepResult Detach(string commit, GitFetcher? fetcher)
    {
        if (commit == state.Head && state.Branch is null && !isFresh)
        {
            return new StepResult(ExternalAction.Unchanged, commit);
        }

        EnsureNothingIsStranded(commit);
        NoteIfShared(commit, fetcher);
        CheckOut(commit, "--detach", commit);
        var mayReturn = wanted.IsMain || wanted.Revision is null;
        var returnBranch = wanted.Branch ?? state.Branch;
        returnBranch ??= state.ReturnBranch;
        if (mayReturn && returnBranch is not null)
        {
            git.Local(Folder, "config", GitState.ReturnKey, $"{commit} {returnBranch}");
        }

        return new StepResult(commit == state.Head ? ExternalAction.Unchanged : ExternalAction.Updated, commit);
    }

    /// <summary>Before a detached HEAD is left: the user's commits on it are an error, and a server's get a ref.</summary>
    public void EnsureNothingIsStranded(string? target)
    {
        if (state is not { Branch: null, Head: { } head } || target is null || isFresh)
        {
            return;
        }

        string[] keepers = ["--branches", "--tags", target];
        var unshared = new GitObserver(git).Unshared(Folder, head, keepers);
        if (unshared == 0)
        {
            return;
        }

        var own = new LocalCommits(git, Folder).CountOwn([head], keepers)[head];
        if (own == 0)
        {
            git.Keep(Folder, head);
        }
        else if (!options.Force)
        {
            var nextStep = wanted.IsMain ? "Run 'git branch NAME' there first." : "Run 'git branch NAME' there first, or pass -Force.";
            throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                $"{own} commit(s) on its detached HEAD are on no branch and would be left behind. {nextStep}"
            );
        }
    }

    public void CheckOut(string? commit, params string[] arguments)
    {
        PreventOverwrites(commit, []);
        Change(
            $"{GitRecovery.Checkout} {commit}",
            ["checkout", "--quiet", "--no-overwrite-ignore", "--no-recurse-submodules", .. arguments, "--"]
        );
    }

    // The settings of the user's merges must not stash edits, or leave the branch where it is.
    public void FastForward(string commit, string trackingRef)
    {
        PreventOverwrites(commit, []);
        Change(
            $"{GitRecovery.Checkout} {commit}",
            ["merge", "--ff-only", "--no-overwrite-ignore", "--no-autostash", "--no-squash", "--quiet", trackingRef]
        );
    }

    /// <inheritdoc cref="Overwrites.Prevent"/>
    public void PreventOverwrites(string? target, IReadOnlyCollection<string> replayed)
    {
        if (!isFresh && state.Head is { } head && target is not null && target != head)
        {
            new Overwrites(git, Folder, options).Prevent(head, target, replayed);
        }
    }

    public void Change(string note, string[] arguments)
    {
        Journal.Record(ScmFolder.Find(Folder, Scm.Git), note, RunGit, git.Run.Cancellation);

        string RunGit()
        {
            var globalOptions = GitOptions.Split("fetch", wanted, OptionUse.Update, git.Run).Global;
            return git.WriteFiles(state.Remote?.Url, Folder, [.. globalOptions, .. arguments]);
        }
    }

    /// <summary>
    /// A server's commit must not pass for local work when its branch has gone, and one that no remote has is of no use to others.
    /// </summary>
    private void NoteIfShared(string commit, GitFetcher? fetcher)
    {
        if (wanted.IsMain || fetcher is null)
        {
            return;
        }

        var isOnKnownRef = new GitObserver(git).Unshared(Folder, commit) == 0;
        if (isOnKnownRef)
        {
            git.Local(Folder, "update-ref", OwnRefs.Pin, commit);
            return;
        }

        var isOnServer = isFresh || fetcher.Refs.List(GitState.Tags + "*", GitState.Heads + "*").ContainsValue(commit);
        if (isOnServer)
        {
            git.Keep(Folder, commit);
            return;
        }

        git.Run.Reporter.Warn(
            $"{Folder}: the remote does not have {Revisions.Brief(commit)}. Push it, or nobody else can check it out."
        );
    }
}

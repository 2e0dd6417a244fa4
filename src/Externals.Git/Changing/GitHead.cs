using Externals.Checkouts;
using Externals.Definitions;

namespace Externals.Git;

/// <summary>Moves HEAD and the files with it, under the journal, and keeps track of what that leaves behind.</summary>
internal sealed class GitHead(GitProgram git, Wanted wanted, GitState state, bool force, bool isFresh)
{
    private string Folder => wanted.Folder;

    public Arrival Detach(string commit)
    {
        if (commit == state.Head && state.Branch is null && !isFresh)
        {
            return new Arrival(ExternalAction.Unchanged, commit);
        }

        EnsureNothingIsStranded(commit);
        NoteIfShared(commit);
        CheckOut(commit, "--detach", commit);
        if ((wanted.IsMain || wanted.Revision is null) && (wanted.Branch ?? state.Branch ?? state.ReturnBranch) is { } left)
        {
            git.Local(Folder, "config", GitState.ReturnKey, $"{commit} {left}");
        }

        return new Arrival(commit == state.Head ? ExternalAction.Unchanged : ExternalAction.Updated, commit);
    }

    /// <summary>A commit that only a tag leads to must not pass for local work later, and one that no remote has is of no use to others.</summary>
    private void NoteIfShared(string commit)
    {
        if (wanted.IsMain || state.Remote is not { } remote || new GitObserver(git).Unshared(Folder, commit) == 0)
        {
            return;
        }

        if (isFresh || new RemoteRefs(git, wanted, remote).List(GitState.Tags + "*", GitState.Heads + "*").ContainsValue(commit))
        {
            git.Local(Folder, "update-ref", GitObserver.SharedRefs + commit, commit);
        }
        else
        {
            git.Run.Reporter.Warn(
                $"{Folder}: the remote does not have {Revisions.Brief(commit)}. Push it, or nobody else can check it out."
            );
        }
    }

    public void EnsureNothingIsStranded(string? target)
    {
        if (
            !force
            && state is { Branch: null, Head: not null }
            && target is not null
            && new GitObserver(git).Unshared(Folder, "HEAD", "--branches", "--tags", target) is > 0 and var count
        )
        {
            throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                $"{count} commit(s) on its detached HEAD are on no branch and would be left behind. Put them on one with 'git branch', or pass -Force."
            );
        }
    }

    public void CheckOut(string? commit, params string[] arguments) =>
        Change($"{GitRecovery.Checkout} {commit}", ["checkout", "--quiet", "--no-overwrite-ignore", .. arguments, "--"]);

    public void Change(string note, params string[] arguments) =>
        Journal.Record(
            ScmFolder.Find(Folder, Scm.Git),
            note,
            () =>
                git.WriteFiles(
                    state.Remote?.Url,
                    Folder,
                    [.. GitOptions.Split("fetch", wanted, OptionUse.Update, git.Run).Global, .. arguments]
                ),
            git.Run.Cancellation
        );
}

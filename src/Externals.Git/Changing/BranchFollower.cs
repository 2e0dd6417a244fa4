using Externals.Model;

namespace Externals.Git;

/// <summary>Takes a floating checkout to a branch: to its tip, or to where it was at some moment.</summary>
internal sealed class BranchFollower(
    GitProgram git,
    Wanted wanted,
    GitState state,
    MoveOptions options,
    GitFetcher? fetcher,
    bool isFresh
)
{
    private readonly GitHead head = new(git, wanted, state, options, isFresh);

    private string Folder => wanted.Folder;

    public StepResult ToTip(BranchChoice branch) => branch.Name == state.Branch && !isFresh ? Advance(branch) : Switch(branch);

    public StepResult ToPointInTime(BranchChoice branch, PointInTime moment)
    {
        var source = branch.Source(state);
        var sourceFetcher = source is null ? null : FetcherFor(source.Remote);
        var tip = sourceFetcher?.Branch(source?.Branch ?? branch.Name);
        tip ??= Commit(GitState.Heads + branch.Name);
        tip ??= TagNamed(branch.Name);
        sourceFetcher?.Deepen();
        var noLaterThan = $"--min-age={moment.Instant.ToUnixTimeSeconds()}";
        var commit = git.Local(Folder, "rev-list", "-1", "--first-parent", noLaterThan, tip, "--");
        if (commit.Length == 0)
        {
            throw new ExternalsException(
                ErrorId.NotYetCreated,
                $"The branch {branch.Name} had no commit yet at {moment.Instant:u}. Choose a later moment."
            );
        }

        return head.Detach(commit, fetcher) with { Detail = $"as of {moment.Instant:u}" };
    }

    private StepResult Advance(BranchChoice branch)
    {
        var source = branch.Source(state);
        var tip = source is null ? null : FetcherFor(source.Remote).Branch(source.Branch, source.Tip);
        if (source is null || tip is null)
        {
            return WithoutRemoteBranch(branch, source);
        }

        var followsNothing = state.Upstream is null && (wanted.IsMain || (state.HasUpstreamSetting && !branch.IsDefined));
        if (followsNothing)
        {
            return new StepResult(ExternalAction.Skipped, state.Head, $"{branch.Name} tracks no remote");
        }

        var formerRemote = branch.IsDefined ? FormerRemote(source.Remote) : null;
        List<string> trackingRefs = [source.TrackingRef];
        if (formerRemote is not null)
        {
            trackingRefs.Add(formerRemote.TrackingRef(branch.Name));
        }

        var commit = new GitIntegrator(git, Folder, state, head).Integrate(branch.Name, tip, trackingRefs, options.Rebase);

        // An upstream that the user has chosen stays. One that an earlier definition gave goes with it.
        if (!state.HasUpstreamSetting || (formerRemote is not null && state.Upstream?.Remote.Name == formerRemote.Name))
        {
            FetcherFor(source.Remote).Track(source.Branch);
            git.Local(Folder, "branch", $"--set-upstream-to={source.TrackingRef}");
        }

        return new StepResult(commit == state.Head ? ExternalAction.Unchanged : ExternalAction.Updated, commit);
    }

    /// <summary>The remote that the definition named until now, if that is another one.</summary>
    private GitRemote? FormerRemote(GitRemote present) =>
        state.Remotes.FirstOrDefault(remote => remote.Name == state.Followed?.Remote && remote.Name != present.Name);

    private StepResult WithoutRemoteBranch(BranchChoice branch, Upstream? source)
    {
        if (source is not null && state.Head is null)
        {
            return new StepResult(ExternalAction.Unchanged, null, "the repository is empty");
        }

        var tag = branch.IsDefined ? fetcher?.Tag(branch.Name) : null;
        if (tag is not null)
        {
            WarnOfCommitsLeftBehind(branch.Name);
            return head.Detach(tag, fetcher);
        }

        if (source is not null && source == state.Upstream)
        {
            var lost = new ExternalsException(ErrorId.BranchNotFound, $"{source.Remote.Url} has no branch '{source.Branch}' any more.");
            var nextStep = branch.IsDefined ? "Name another with Set-External -Branch." : "Switch to another with 'git switch'.";

            // The core gives the next step for an override.
            throw wanted.IsOwnBranch ? lost : lost.Advise(nextStep);
        }

        if (branch.IsDefined && source is not null && !wanted.IsOwnBranch)
        {
            git.Run.Reporter.Warn(
                $"{Folder}: the remote has no branch '{branch.Name}' yet. Push it, or nobody else can check it out."
            );
        }

        return new StepResult(ExternalAction.Skipped, state.Head, $"{branch.Name} tracks no remote");
    }

    private StepResult Switch(BranchChoice choice)
    {
        var branch = choice.Name;
        var local = Commit(GitState.Heads + branch);
        var source = state.Remote is { } remote ? new Upstream(remote, branch) : null;
        var tip = source is not null && isFresh ? Commit(source.TrackingRef) : null;
        tip ??= fetcher?.Branch(branch);
        if (local is null && tip is null)
        {
            var isRemoteBranch = Commit("refs/remotes/" + branch) is not null;
            if (isRemoteBranch && source is not null)
            {
                throw new ExternalsException(
                    ErrorId.BranchNotFound,
                    $"'{branch}' starts with the name of a remote. Give the branch alone."
                );
            }
        }

        // A branch that only this checkout has cannot be what a definition means.
        var isNamedForAll = choice.IsDefined && wanted is { Branch: not null, IsOwnBranch: false };
        var isLocalEnough = local is not null && !isNamedForAll;
        if (tip is null && !isLocalEnough && !options.CreatesBranch)
        {
            return head.Detach(TagNamed(branch), fetcher);
        }

        var commit = local ?? tip ?? state.Head;
        head.EnsureNothingIsStranded(commit);
        if (local is not null)
        {
            head.CheckOut(commit, branch);
        }
        else if (source is not null && tip is not null)
        {
            CheckOutNew(source, tip);
        }
        else
        {
            head.CheckOut(commit, "--no-track", "-b", branch);
        }

        WarnOfCommitsLeftBehind(branch);
        if (local is null || isFresh)
        {
            return new StepResult(ExternalAction.Switched, commit, branch);
        }

        return CatchUp(choice, local, tip);
    }

    private void CheckOutNew(Upstream source, string tip)
    {
        fetcher?.Track(source.Branch);
        foreach (var other in BranchesInTheWayOf(source.Branch))
        {
            DeleteIfWithoutWork(other, source.Branch);
        }

        head.CheckOut(tip, "-b", source.Branch, "--track", source.TrackingRef);
    }

    /// <summary>git cannot hold both <c>rel</c> and <c>rel/1</c>.</summary>
    private List<LocalRef> BranchesInTheWayOf(string branch)
    {
        if (isFresh && state.Branch is null)
        {
            return [];
        }

        static bool IsAbove(string outer, string inner) => RelativePath.Ancestors(inner).Contains(outer);
        var branches = LocalRef.List(git, Folder).FindAll(other => other.IsBranch);
        return branches.FindAll(other => IsAbove(other.Shown, branch) || IsAbove(branch, other.Shown));
    }

    private void DeleteIfWithoutWork(LocalRef other, string newBranch)
    {
        var own = new LocalCommits(git, Folder).CountOwn([other.Id])[other.Id];
        if (own > 0)
        {
            throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                $"git cannot have a branch {newBranch} beside {other.Shown}, which has {own} unpushed commit(s). "
                    + "Rename that with 'git branch --move'."
            );
        }

        git.Keep(Folder, other.Id);
        if (other.Shown == state.Branch)
        {
            git.Local(Folder, "update-ref", "--no-deref", "HEAD", other.Id);
        }

        git.Local(Folder, "branch", "--delete", "--force", "--", other.Shown);
    }

    private void WarnOfCommitsLeftBehind(string branch)
    {
        if (isFresh || wanted.IsMain || state is not { Branch: { } left, Head: { } commit })
        {
            return;
        }

        var count = new LocalCommits(git, Folder).CountOwn([commit])[commit];
        if (count > 0)
        {
            git.Run.Reporter.Warn($"{Folder} is on {branch} now. Its {count} unpushed commit(s) stay on {left}.");
        }
    }

    /// <summary>A local branch that has just been checked out may be behind. The switch stands even if it cannot catch up.</summary>
    private StepResult CatchUp(BranchChoice branch, string local, string? tip)
    {
        var now = git.Read(Folder, reader => GitState.Read(reader, wanted.Url));
        if (tip is null)
        {
            return new StepResult(ExternalAction.Switched, local, branch.Name);
        }

        try
        {
            var sameFetcher = now.Remote?.Name == state.Remote?.Name ? fetcher : null;
            var result = new BranchFollower(git, wanted, now, options, sameFetcher, isFresh: false).Advance(branch);
            return new StepResult(ExternalAction.Switched, result.Revision, branch.Name);
        }
        catch (ExternalsException error) when (error.Id is ErrorId.Diverged or ErrorId.WorkWouldBeLost or ErrorId.Conflict)
        {
            git.Run.Reporter.Warn($"{Folder} is on {branch.Name} now, but not up to date. {error.Message}");
            return new StepResult(ExternalAction.Switched, local, $"{branch.Name}, not up to date");
        }
    }

    /// <summary>The main project's tags are the user's to choose from. A definition can only mean the server's.</summary>
    private string TagNamed(string name)
    {
        var acceptsLocalTag = wanted.IsMain || fetcher is null;
        var commit = acceptsLocalTag ? Commit(GitState.Tags + name) : null;
        commit ??= fetcher?.Tag(name);
        return commit ?? throw NoBranch(name);
    }

    private GitFetcher FetcherFor(GitRemote remote) =>
        fetcher is not null && remote.Name == state.Remote?.Name ? fetcher : new GitFetcher(git, wanted, remote);

    private string? Commit(string revision) => git.Read(Folder, reader => reader.Commit(revision));

    private ExternalsException NoBranch(string branch)
    {
        var nextStep = wanted.IsMain ? "Check the name, or make it with Switch-ExternalsBranch -Create." : "Check the name.";
        return new(ErrorId.BranchNotFound, $"{state.Remote?.Url ?? "The repository"} has no branch '{branch}'. {nextStep}");
    }
}

using Externals.Checkouts;

namespace Externals.Git;

/// <summary>Takes one checkout to the wanted branch, revision or moment. git refuses whatever would overwrite a file, ignored ones included.</summary>
internal sealed class GitMover(GitProgram git, Wanted wanted, MoveOptions options)
{
    private readonly GitState state = git.Read(wanted.Folder, reader => GitState.Read(reader, wanted.Url));

    /// <summary>A clone made a moment ago: it has all there is, and no files yet.</summary>
    public bool IsFresh { get; init; }

    private string Folder => wanted.Folder;

    private GitFetcher? Fetcher => state.Remote is { } remote ? new GitFetcher(git, wanted, remote) : null;

    private GitHead Head => new(git, wanted, state, options.Force, IsFresh);

    public Arrival Move()
    {
        if (wanted.Revision is { } revision)
        {
            return ToRevision(revision);
        }

        var present = state.Branch ?? state.ReturnBranch;
        if (wanted is { IsMain: true, Branch: null, Moment: null } && present is null)
        {
            return new Arrival(ExternalAction.Skipped, state.Head, "on no branch");
        }

        var branch = wanted.Branch
            ?? (options.ResetsBranch || (IsFresh && state.Head is null) ? null : present)
            ?? state.DefaultBranch
            ?? (Fetcher is { } fetcher ? fetcher.DefaultBranch(state.Branch) : state.Branch);
        return branch is null ? new Arrival(ExternalAction.Unchanged, state.Head, "the repository is empty")
            : wanted.Moment is { } moment ? ToMoment(branch, moment)
            : branch == state.Branch && !IsFresh ? Advance(branch)
            : Switch(branch);
    }

    private Arrival ToRevision(string revision)
    {
        var commit = git.Read(Folder, reader => state.Resolve(reader, revision))
            ?? Fetcher?.Revision(state, revision)
            ?? throw new ExternalsException(
                ErrorId.RevisionNotFound,
                $"{state.Remote?.Url ?? "The repository"} has no revision '{revision}'. Check it, and that it was pushed."
            );
        var arrival = Head.Detach(commit);
        return wanted.IsMain ? arrival : arrival with { Detail = "frozen" };
    }

    private Arrival ToMoment(string branch, Moment moment)
    {
        var upstream = branch == state.Branch ? state.Upstream : null;
        var fetcher = upstream is null ? Fetcher : new GitFetcher(git, wanted, upstream.Remote);
        var tip = fetcher?.Branch(upstream?.Branch ?? branch) ?? Commit(GitState.Heads + branch) ?? TagNamed(branch);
        fetcher?.Deepen();
        return
            git.Local(Folder, "rev-list", "-1", "--first-parent", $"--min-age={moment.Instant.ToUnixTimeSeconds()}", tip, "--")
                is { Length: > 0 } commit
            ? Head.Detach(commit) with
            {
                Detail = $"as of {moment.Instant:u}",
            }
            : throw new ExternalsException(
                ErrorId.NotYetCreated,
                $"The branch {branch} had no commit yet at {moment.Instant:u}. Choose a later moment."
            );
    }

    private Arrival Advance(string branch)
    {
        var upstream = state.Upstream ?? (state.Remote is { } remote ? new Upstream(remote, branch) : null);
        if (upstream is null || new GitFetcher(git, wanted, upstream.Remote).Branch(upstream.Branch, upstream.Tip) is not { } tip)
        {
            if (
                upstream is not null
                && wanted is { IsMain: false, Branch: null }
                && upstream.Branch == state.DefaultBranch
                && Fetcher!.DefaultBranch(null) is { } renamed
            )
            {
                var arrival = Switch(renamed);
                git.Local(Folder, "remote", "set-head", "--", state.Remote!.Name, renamed);
                return arrival;
            }

            return state.Head is null && upstream is not null ? new Arrival(ExternalAction.Unchanged, null, "the repository is empty")
                : state.Upstream is not null || (wanted is { IsMain: false, Branch: not null })
                    ? throw NoBranch(upstream?.Branch ?? branch)
                : new Arrival(ExternalAction.Skipped, state.Head, $"{branch} tracks no remote");
        }

        if (state.Upstream is null && wanted.IsMain)
        {
            return new Arrival(ExternalAction.Skipped, state.Head, $"{branch} tracks no remote");
        }

        var head = new GitIntegrator(git, Folder, state, Head).Integrate(tip, upstream, options.Rebase);
        if (state.Upstream is null)
        {
            git.Local(Folder, "branch", $"--set-upstream-to={upstream.TrackingRef}");
        }

        return new Arrival(head == state.Head ? ExternalAction.Unchanged : ExternalAction.Updated, head);
    }

    private Arrival Switch(string branch)
    {
        var local = Commit(GitState.Heads + branch);
        var tip = state.Remote is not { } remote
            ? null
            : (IsFresh ? Commit(remote.TrackingRef(branch)) : null) ?? Fetcher!.Branch(branch);
        if (local is null && tip is null && Commit("refs/remotes/" + branch) is not null)
        {
            throw new ExternalsException(
                ErrorId.BranchNotFound,
                $"'{branch}' starts with the name of a remote. Give the branch alone."
            );
        }

        if (local is null && tip is null && !options.CreatesBranch)
        {
            return Head.Detach(TagNamed(branch));
        }

        if (local is not null && tip is null && !wanted.IsMain && wanted.Branch is not null)
        {
            throw NoBranch(branch);
        }

        Head.EnsureNothingIsStranded(local ?? tip ?? state.Head);
        string[] start =
            tip is not null ? ["--track", state.Remote!.TrackingRef(branch)]
            : state.Branch is null ? []
            : ["--track", state.Branch];
        Head.CheckOut(local ?? tip ?? state.Head, local is not null ? [branch] : ["-b", branch, .. start]);
        if (
            !IsFresh
            && !wanted.IsMain
            && state is { Branch: not null, Head: not null }
            && new GitObserver(git).Unshared(Folder, state.Head) is > 0 and var count
        )
        {
            git.Run.Reporter.Warn($"{Folder} is on {branch} now. Its {count} unpushed commit(s) stay on {state.Branch}.");
        }

        if (local is null || tip is null)
        {
            return new Arrival(ExternalAction.Switched, local ?? tip ?? state.Head, branch);
        }

        try
        {
            return new Arrival(
                ExternalAction.Switched,
                IsFresh ? local : new GitMover(git, wanted, options).Advance(branch).Revision,
                branch
            );
        }
        catch (ExternalsException error) when (error.Id is ErrorId.Diverged or ErrorId.WorkWouldBeLost or ErrorId.Conflict)
        {
            git.Run.Reporter.Warn($"{Folder} is on {branch} now, but not up to date. {error.Message}");
            return new Arrival(ExternalAction.Switched, local, $"{branch}, not up to date");
        }
    }

    private string TagNamed(string name) =>
        Commit(GitState.Tags + name)
        ?? (state.Remote is { } remote && new RemoteRefs(git, wanted, remote).HasTag(name) ? Fetcher!.Revision(state, name) : null)
        ?? throw NoBranch(name);

    private string? Commit(string revision) => git.Read(Folder, reader => reader.Commit(revision));

    private ExternalsException NoBranch(string branch) =>
        new(
            ErrorId.BranchNotFound,
            $"{state.Remote?.Url ?? "The repository"} has no branch '{branch}'. Check the name{(wanted.IsMain && branch != state.Branch ? ", or make it with Switch-ExternalsBranch -Create" : "")}."
        );
}

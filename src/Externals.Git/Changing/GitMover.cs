using Externals.Model;
using Externals.Providers;

namespace Externals.Git;

/// <summary>Takes one checkout to the wanted branch, revision or moment, and notes which definition it now follows.</summary>
internal sealed class GitMover
{
    private readonly GitProgram git;
    private readonly Wanted wanted;
    private readonly MoveOptions options;
    private readonly bool isFresh;
    private readonly GitState state;
    private readonly GitFetcher? fetcher;
    private readonly GitHead head;

    /// <param name="git">The program.</param>
    /// <param name="wanted">The checkout, and where it should be.</param>
    /// <param name="options">What may be done on the way.</param>
    /// <param name="isFresh">It is a clone made a moment ago: it has all there is, and no files yet.</param>
    public GitMover(GitProgram git, Wanted wanted, MoveOptions options, bool isFresh = false)
    {
        this.git = git;
        this.wanted = wanted;
        this.options = options;
        this.isFresh = isFresh;
        state = git.Read(wanted.Folder, reader => GitState.Read(reader, wanted.Url));
        fetcher = state.Remote is { } remote ? new GitFetcher(git, wanted, remote) : null;
        head = new GitHead(git, wanted, state, options, isFresh);
    }

    private string Folder => wanted.Folder;

    public StepResult Move()
    {
        var isPlainUpdateOfMain = wanted is { IsMain: true, Branch: null, Revision: null, PointInTime: null };
        var unfinished = UnfinishedOperation.In(ScmFolder.Find(Folder, Scm.Git));
        var isBisecting = unfinished == UnfinishedOperation.Bisection;
        var staysDetached = isPlainUpdateOfMain && state.Branch is null && (isBisecting || state.ReturnBranch is null);

        // To update the externals at each step of a bisection of the main project is just what is wanted.
        if (unfinished is not null && !(staysDetached && isBisecting))
        {
            throw unfinished.Refusal();
        }

        if (staysDetached)
        {
            return new StepResult(ExternalAction.Skipped, state.Head, "on no branch");
        }

        if (wanted.Revision is { } revision)
        {
            var frozen = head.Detach(Find(revision), fetcher);
            Remember(null);
            return wanted.IsMain ? frozen : frozen with { Detail = "frozen" };
        }

        if (ChooseBranch() is not { } branch)
        {
            return new StepResult(ExternalAction.Unchanged, state.Head, "the repository is empty");
        }

        var follower = new BranchFollower(git, wanted, state, options, fetcher, isFresh);
        var result = wanted.PointInTime is { } moment ? follower.ToPointInTime(branch, moment) : follower.ToTip(branch);
        Remember(branch);
        return result;
    }

    private BranchChoice? ChooseBranch()
    {
        var ignoresPresent = wanted.Branch is null && (options.ResetsBranch || (isFresh && state.Head is null));
        if (!ignoresPresent && BranchChoice.Stated(wanted, state) is { } stated)
        {
            return stated;
        }

        string? name;
        if (fetcher is null)
        {
            name = state.Branch;
        }
        else if (isFresh && state.DefaultBranch is not null)
        {
            name = state.DefaultBranch;
        }
        else
        {
            name = fetcher.DefaultBranch(state.DefaultBranch ?? state.Branch);
        }

        return name is null ? null : new BranchChoice(name, IsDefined: !wanted.IsMain);
    }

    private string Find(string revision)
    {
        var (byId, known) = git.Read(Folder, reader => (GitState.CommitWithId(reader, revision), state.Resolve(reader, revision)));
        var isName = byId is null && !revision.AsSpan().ContainsAny("~^:{ ") && !GitState.IsWholeId(revision);
        var onServer = isName && !wanted.IsMain && !isFresh ? AskServer(revision, known) : null;
        return onServer
            ?? known
            ?? fetcher?.Revision(state, revision)
            ?? throw new ExternalsException(
                ErrorId.RevisionNotFound,
                $"{state.Remote?.Url ?? "The repository"} has no revision '{revision}'. Check it, and that it was pushed."
            );
    }

    /// <summary>A name in a definition means what it does on the server. Offline, what it meant here has to do.</summary>
    private string? AskServer(string name, string? known)
    {
        try
        {
            return fetcher?.Tag(name) ?? fetcher?.Branch(state.BranchIn(name));
        }
        catch (ExternalsException error)
            when (known is not null && error.Id is ErrorId.ServerUnreachable or ErrorId.RepositoryNotFound)
        {
            git.Run.Reporter.Warn(
                $"{Folder}: the server could not be asked what '{name}' is, so this checkout's is used. {error.Message}"
            );
            return null;
        }
    }

    private void Remember(BranchChoice? branch)
    {
        if (wanted.IsMain)
        {
            return;
        }

        // A branch of the user's leaves the last word of the definition standing, and a freeze leaves its branch.
        var defined = branch is { IsDefined: true } ? branch.Name : state.Followed?.Branch;
        var remote = branch is { IsDefined: false } ? state.Followed?.Remote : null;
        remote ??= state.Remote?.Name;
        new FollowedDefinition(remote, defined, wanted.Revision, state.Followed?.Url).Write(Folder);
        if (wanted.Branch is null && branch is { IsDefined: true } && branch.Name != state.DefaultBranch && state.Remote is { } named)
        {
            git.Ask(Folder, "remote", "set-head", "--", named.Name, branch.Name);
        }
    }
}

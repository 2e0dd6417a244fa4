using Externals.Model;

namespace Externals.Git;

/// <summary>Compares a checkout with the server's branch that an update would take it to. It fetches, and touches no branch or file.</summary>
internal sealed class RemoteStatus(GitProgram git, Wanted wanted)
{
    public Checkout Compare(Checkout checkout)
    {
        var state = git.Read(wanted.Folder, reader => GitState.Read(reader, wanted.Url));
        if (state is not { Head: { } head, Remote: { } remote })
        {
            return checkout;
        }

        var fetcher = new GitFetcher(git, wanted, remote);
        var movedTag = MovedTag(state, fetcher);
        if (Source(state, fetcher) is not { } source)
        {
            return checkout with { Remark = movedTag };
        }

        var sourceFetcher = source.Remote.Name == remote.Name ? fetcher : new GitFetcher(git, wanted, source.Remote);
        var tip = sourceFetcher.Branch(source.Branch, source.Tip);
        if (tip is null && state.Branch is null)
        {
            tip = fetcher.Refs.HasTag(source.Branch) ? TagToFollow(source.Branch, fetcher) : null;
        }

        if (tip is null)
        {
            var isExpected = wanted.Revision is null && (state.Upstream is not null || wanted.Branch is not null);
            return checkout with { Behind = null, Remark = isExpected ? $"the remote has no branch {source.Branch}" : movedTag };
        }

        var (ahead, behind) = git.Read(wanted.Folder, reader => reader.Distance(head, tip));
        var followsDefault = state.Branch is not null && wanted.Branch is null && source != state.Upstream;
        var remark = followsDefault && source.Branch != state.Branch ? $"the default branch is {source.Branch}" : movedTag;
        return checkout with { Ahead = ahead, Behind = behind, Remark = remark };
    }

    private Upstream? Source(GitState state, GitFetcher fetcher)
    {
        // On another branch than the definition's, the figures are those of the branch that it is on.
        var isElsewhere = state.Branch is not null && wanted.Branch is not null && state.Branch != wanted.Branch;
        var choice = BranchChoice.Stated(wanted, state);
        if (isElsewhere || (choice is { IsDefined: false } && state.Branch is not null))
        {
            return state.Upstream;
        }

        var name = choice?.Name ?? fetcher.DefaultBranch(state.DefaultBranch);
        return name is null ? null : new BranchChoice(name, IsDefined: true).Source(state);
    }

    /// <summary>The commit is fetched by its id, so that the checkout's tag, and with it the checkout's state, stay as they are.</summary>
    private string? TagToFollow(string name, GitFetcher fetcher)
    {
        var commit = fetcher.Refs.TagCommit(name);
        var state = git.Read(wanted.Folder, reader => GitState.Read(reader, wanted.Url));
        var known = commit is null ? null : git.Read(wanted.Folder, reader => reader.Commit(commit));
        return known ?? (commit is null ? null : fetcher.Revision(state, commit));
    }

    private string? MovedTag(GitState state, GitFetcher fetcher)
    {
        if (wanted.Revision is not { } name)
        {
            return null;
        }

        var isOnTag = git.Read(wanted.Folder, reader => GitState.Tag(reader, name)) == state.Head;
        var commit = isOnTag ? fetcher.Refs.TagCommit(name) : state.Head;
        if (commit == state.Head)
        {
            return null;
        }

        return commit is null ? $"the remote has no tag {name}" : $"the remote has moved the tag {name} to {Revisions.Brief(commit)}";
    }
}

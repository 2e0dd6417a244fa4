using Externals.Model;

namespace Externals.Git;

/// <summary>
/// Compares a checkout with the server's branch that an update would take it to. It fetches, and touches no branch or file.
/// </summary>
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
        checkout = checkout with { Remark = MovedTag(state, fetcher), NewestTag = NewestTag(state, fetcher) };
        if (Source(state, fetcher) is not { } source)
        {
            return checkout;
        }

        if (FetchTip(source, state, fetcher) is not { } tip)
        {
            var isExpected = wanted.Revision is null && (state.Upstream is not null || wanted.Branch is not null);
            var complaint = isExpected ? $"the remote has no branch {source.Branch}" : checkout.Remark;
            return checkout with { Behind = null, Remark = complaint };
        }

        var (ahead, behind) = git.Read(wanted.Folder, reader => reader.Distance(head, tip));
        var followsDefault = state.Branch is not null && wanted.Branch is null && source != state.Upstream;
        var remark = followsDefault && source.Branch != state.Branch ? $"the default branch is {source.Branch}" : checkout.Remark;
        return checkout with { Ahead = ahead, Behind = behind, Remark = remark };
    }

    /// <summary>
    /// The newest commit of that branch; null if the checkout follows none. It fails if the remote has lost the branch.
    /// </summary>
    public string? FetchTip()
    {
        var state = git.Read(wanted.Folder, reader => GitState.Read(reader, wanted.Url));
        if (state is not { Head: not null, Remote: { } remote })
        {
            return null;
        }

        // An update would leave a branch that is not the definition's.
        var fetcher = new GitFetcher(git, wanted, remote);
        var source = BranchToReturnTo(state) is { } defined ? new Upstream(remote, defined) : Source(state, fetcher);
        if (source is null)
        {
            return null;
        }

        var tip = FetchTip(source, state, fetcher);
        if (tip is null && wanted.IsOwnBranch && IsNotPushedYet(source.Branch))
        {
            return null;
        }

        return tip
            ?? throw new ExternalsException(
                ErrorId.BranchNotFound,
                $"{source.Remote.Url} has no branch '{source.Branch}' to compare with. Push that branch, or follow another."
            );
    }

    private bool IsNotPushedYet(string branch) =>
        git.Read(wanted.Folder, reader =>
            reader.Commit(GitState.Heads + branch) is not null && reader.Settings().All(entry => entry.Key != $"branch.{branch}.remote")
        );

    private string? FetchTip(Upstream source, GitState state, GitFetcher fetcher)
    {
        var sourceFetcher = source.Remote.Name == state.Remote?.Name ? fetcher : new GitFetcher(git, wanted, source.Remote);
        var tip = sourceFetcher.Branch(source.Branch, source.Tip);
        if (tip is not null && state.Head is { } head)
        {
            sourceFetcher.Connect(head, source.Branch);
        }

        var mayBeTag = state.Branch is null || source.Branch == BranchToReturnTo(state);
        if (tip is not null || !mayBeTag)
        {
            return tip;
        }

        return fetcher.Refs.HasTag(source.Branch) ? TagToFollow(source.Branch, fetcher) : null;
    }

    /// <summary>The pin is a tag that the definition names, or else any tag of the commit that it is frozen at.</summary>
    private string? NewestTag(GitState state, GitFetcher fetcher)
    {
        var pin = wanted.Revision ?? (state.Branch is null ? wanted.Branch : null);
        if (pin is null)
        {
            return null;
        }

        var tags = fetcher
            .Refs.List(GitState.Tags + "*")
            .ToLookup(tag => tag.Key[GitState.Tags.Length..].Replace("^{}", "", StringComparison.Ordinal), tag => tag.Value);
        var atHead = tags.Where(commits => commits.Contains(state.Head)).Select(commits => commits.Key).ToList();
        var names = tags.Select(commits => commits.Key).ToList();
        List<string> pinned = tags.Contains(pin) ? [pin] : atHead;
        return pinned.Select(name => VersionTag.NewestAfter(name, names)).OfType<string>().Except(pinned).FirstOrDefault();
    }

    /// <summary>The definition's branch, if the checkout is on another one.</summary>
    private string? BranchToReturnTo(GitState state) => state.Branch is not null && state.Branch != wanted.Branch ? wanted.Branch : null;

    private Upstream? Source(GitState state, GitFetcher fetcher)
    {
        // On another branch than the definition's, the figures are those of the branch that it is on.
        var isElsewhere = BranchToReturnTo(state) is not null;
        var choice = BranchChoice.Stated(wanted, state);
        if (isElsewhere || (choice is { IsDefined: false } && state.Branch is not null))
        {
            return state.Upstream;
        }

        var name = choice?.Name ?? fetcher.DefaultBranch(state.DefaultBranch);
        return name is null ? null : new BranchChoice(name, IsDefined: true).Source(state);
    }

    /// <summary>
    /// The commit is fetched by its id, so that the checkout's tag, and with it the checkout's state, stay as they are.
    /// </summary>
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

using Externals.Model;
using Externals.Providers;

namespace Externals.Git;

/// <summary>
/// Takes one submodule to the commit that its parent records. It is cloned and moved like a frozen external, so that it has the same
/// guard, sign-in and recovery, and is then left as <c>git submodule update --init</c> would leave it.
/// </summary>
internal sealed class SubmoduleUpdater(GitProgram git, SubmoduleEntry entry, SubmoduleOptions options, bool isExport)
{
    // It reads from the submodule's folder, and so is made only once that is known to be safe.
    private readonly Lazy<SubmoduleAddress> address = new(() => new SubmoduleAddress(git, entry, options.MapUrl));

    private SubmoduleAddress Address => address.Value;

    private string Folder => entry.Folder;

    private Wanted Wanted => new(Folder, Scm.Git, Address.Url) { Revision = entry.Commit, IsExport = isExport || entry.IsShallow };

    public SubmoduleOutcome Update()
    {
        string? head = null;
        try
        {
            entry.EnsureSafe();
            if (!git.Run.Reporter.IsRehearsal)
            {
                Recover();
            }

            head = entry.IsCheckedOut ? git.Read(Folder, reader => reader.Commit("HEAD")) : null;
            var mayMove = head is not null && head != entry.Commit;
            var branch = mayMove ? git.Read(Folder, reader => GitState.Read(reader, null)).Branch : null;
            var result = entry switch
            {
                { IsCheckedOut: false } => CheckOut(),
                { IsInitialised: false } => Adopt(head),
                _ => Move(head),
            };
            return new SubmoduleOutcome(entry.Path, head, result) { FromBranch = branch };
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            git.Run.Cancellation.ThrowIfCancellationRequested();
            return new SubmoduleOutcome(entry.Path, head, Left(head), ExternalsException.From(error));
        }
    }

    private StepResult Left(string? head) =>
        new(ExternalAction.Skipped, head, head is null ? "is not checked out" : $"is not at {Revisions.Brief(entry.Commit)}");

    private void Recover()
    {
        Staging.Recover(Folder, git.Run.Cancellation);
        if (ScmFolder.Find(Folder, Scm.Git) is { } state && Journal.IsPending(state) && !Journal.IsBusyWithCaller(state))
        {
            Journal.Recover(state, new GitRecovery(git, Folder).Recover, git.Run.Cancellation);
        }
    }

    private StepResult CheckOut()
    {
        Address.EnsureSafe();
        if (!options.Approve(Folder, $"Check out the submodule {Wanted.Url}"))
        {
            return Left(null);
        }

        Address.Initialise();
        if (entry.History.Exists)
        {
            new SubmoduleCheckout(git, entry).FromHistory();
            MoveHead();
        }
        else
        {
            new SubmoduleCheckout(git, entry).Clone(Wanted);
        }

        Remember();
        return new StepResult(isExport ? ExternalAction.Exported : ExternalAction.CheckedOut, entry.Commit);
    }

    /// <summary>
    /// A checkout stands in its place that the parent's settings do not know, such as an external that has become a submodule.
    /// </summary>
    private StepResult Adopt(string? head)
    {
        Address.EnsureSafe();
        var url = git.Read(Folder, reader => GitState.Read(reader, Address.Url)).Remote?.Url;
        var hasCommit = git.Read(Folder, reader => reader.Commit(entry.Commit)) is not null;
        var isSameRepository = hasCommit || (url is not null && RepositoryUrl.Identity(url) == RepositoryUrl.Identity(Address.Url));
        if (!isSameRepository && !options.Prune)
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"A checkout of {url ?? "another repository"} is in its place. Pass -Prune to remove that, or move it elsewhere."
            );
        }

        var action = isSameRepository ? "Make the checkout a submodule" : "Remove the checkout in a submodule's place";
        if (!options.Approve(Folder, action))
        {
            return Left(head);
        }

        if (!isSameRepository)
        {
            options.Remove(Folder);
            return CheckOut();
        }

        MoveHead();
        Address.Initialise();
        Remember();
        new SubmoduleCheckout(git, entry).TryAbsorb();
        return new StepResult(head == entry.Commit ? ExternalAction.Unchanged : ExternalAction.Updated, entry.Commit);
    }

    private StepResult Move(string? head)
    {
        if (head == entry.Commit)
        {
            if (!git.Run.Reporter.IsRehearsal)
            {
                Address.Synchronise();
                Remember();
            }

            return new StepResult(ExternalAction.Unchanged, head);
        }

        var isUsers = head is not null && !options.Force && IsUsersChoice(head);
        if (isUsers)
        {
            return new StepResult(ExternalAction.Skipped, head, "has commits that its parent does not record yet");
        }

        Address.EnsureSafe();
        var isBusy = Journal.IsBusyWithCaller(ScmFolder.Find(Folder, Scm.Git));
        if (isBusy || !options.Approve(Folder, $"Update the submodule to {Revisions.Brief(entry.Commit)}"))
        {
            return Left(head);
        }

        MoveHead();
        Remember();
        return new StepResult(ExternalAction.Updated, entry.Commit);
    }

    private void MoveHead()
    {
        Address.Synchronise();
        new GitMover(git, Wanted, new MoveOptions(options.Force)).Move();
    }

    /// <summary>Whether the user has taken it further, to a commit that the parent has never recorded.</summary>
    private bool IsUsersChoice(string head)
    {
        if (options.ParentWasAt is not { } parent || git.WasEverRecorded(entry.Parent, entry.Path, head))
        {
            return false;
        }

        var isAhead = git.Ask(Folder, "merge-base", "--is-ancestor", entry.Commit, head) is not null;
        if (isAhead)
        {
            return true;
        }

        // Commits of the user's beside the recorded one stay for as long as the parent asks for nothing new.
        var recordedBefore = git.Ask(entry.Parent, "rev-parse", "--verify", "--quiet", $"{parent}:{entry.Path}");
        return recordedBefore == entry.Commit && new LocalCommits(git, Folder).CountOwn([head])[head] > 0;
    }

    private void Remember() => new FollowedDefinition(entry.Followed()?.Remote, null, entry.Commit, Address.Defined).Write(Folder);
}

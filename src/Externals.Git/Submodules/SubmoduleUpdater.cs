using Externals.Checkouts;
using Externals.Definitions;
using Externals.Files;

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
            return new SubmoduleOutcome(entry.Path, head, entry.IsCheckedOut ? Move(head) : CheckOut());
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            git.Run.Cancellation.ThrowIfCancellationRequested();
            return new SubmoduleOutcome(entry.Path, head, Left(head), ExternalsException.From(error));
        }
    }

    private Arrival Left(string? head) =>
        new(ExternalAction.Skipped, head, head is null ? "is not checked out" : $"is not at {Revisions.Brief(entry.Commit)}");

    private void Recover()
    {
        Staging.Recover(Folder, git.Run.Cancellation);
        if (ScmFolder.Find(Folder, Scm.Git) is { } state && Journal.IsPending(state) && !Journal.IsBusyWithCaller(state))
        {
            Journal.Recover(state, new GitRecovery(git, Folder).Recover, git.Run.Cancellation);
        }
    }

    private Arrival CheckOut()
    {
        Address.EnsureSafe();
        if (entry.History.Exists && !Folders.IsVacant(Folder))
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"'{Folder}' has files but is no checkout. Move them elsewhere."
            );
        }

        if (!options.Approve(Folder, $"Check out the submodule {Wanted.Url}"))
        {
            return Left(null);
        }

        Address.Initialise();
        if (entry.History.Exists)
        {
            CheckOutFromHistory();
        }
        else
        {
            Clone();
        }

        Remember();
        return new Arrival(isExport ? ExternalAction.Exported : ExternalAction.CheckedOut, entry.Commit);
    }

    private void Clone()
    {
        using (var staging = new Staging(Wanted, git.Run.Cancellation))
        {
            if (entry.IsCheckedOut)
            {
                // Another process was quicker.
                return;
            }

            new GitCloner(git).Clone(Wanted, staging.Folder);

            // Ignored files that a replaced checkout had here stay, as long as none is in the way.
            var present = Directory.Exists(Folder) ? Directory.GetFileSystemEntries(Folder, "*", Folders.Everything) : [];
            staging.Commit(replace: false, carried: [.. present.Select(path => Path.GetFileName(path))]);
        }

        git.Local(entry.Parent, "submodule", "--quiet", "absorbgitdirs", "--", ":(literal)" + entry.Path);
    }

    /// <summary>It was checked out before, and its history is still here. The two are linked again as git does it.</summary>
    private void CheckOutFromHistory()
    {
        var history = entry.History;
        if (history.PathIn(git, entry.Parent) is { } elsewhere)
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"It is still checked out at {elsewhere}. Remove that folder first."
            );
        }

        var real = SafePath.RealPath(history.GitFolder);
        Directory.CreateDirectory(Folder);
        var realFolder = SafePath.RealPath(Folder);
        var settings = Path.Join(real, "config");
        git.Local(entry.Parent, "config", "--file", settings, "core.worktree", RelativePath.Between(real, realFolder));

        // Without the note, a checkout that was cut short would look as if the user had deleted files.
        var link = $"gitdir: {RelativePath.Between(realFolder, real)}\n";
        Journal.Record(
            real,
            GitRecovery.Restore,
            () =>
            {
                File.WriteAllText(Path.Join(Folder, ".git"), link);
                git.Local(Folder, "read-tree", "--no-recurse-submodules", "HEAD");
                return GitRecovery.RestoreFiles(git, Folder);
            },
            git.Run.Cancellation
        );
        MoveHead();
    }

    private Arrival Move(string? head)
    {
        if (head == entry.Commit)
        {
            if (!git.Run.Reporter.IsRehearsal)
            {
                Address.Synchronise();
                Remember();
            }

            return new Arrival(ExternalAction.Unchanged, head);
        }

        var isUsers = head is not null && !options.Force && IsUsersChoice(head);
        if (isUsers)
        {
            return new Arrival(ExternalAction.Skipped, head, "has commits that its parent does not record yet");
        }

        Address.EnsureSafe();
        var isBusy = Journal.IsBusyWithCaller(ScmFolder.Find(Folder, Scm.Git));
        if (isBusy || !options.Approve(Folder, $"Update the submodule to {Revisions.Brief(entry.Commit)}"))
        {
            return Left(head);
        }

        MoveHead();
        Remember();
        return new Arrival(ExternalAction.Updated, entry.Commit);
    }

    private void MoveHead()
    {
        Address.Synchronise();
        new GitMover(git, Wanted, new MoveOptions(options.Force)).Move();
    }

    /// <summary>Whether the user has taken it further, while the parent has gone on recording the same commit.</summary>
    private bool IsUsersChoice(string head)
    {
        if (options.ParentWasAt is not { } parent)
        {
            return false;
        }

        var followed = entry.Followed();
        var recordedBefore = git.Ask(entry.Parent, "rev-parse", "--verify", "--quiet", $"{parent}:{entry.Path}");
        if (recordedBefore != entry.Commit || (followed is not null && followed.Revision != entry.Commit))
        {
            return false;
        }

        if (new LocalCommits(git, Folder).CountOwn([head])[head] > 0)
        {
            return true;
        }

        // With no record, a detached HEAD may be where an earlier commit of the parent put it.
        var isOnBranch = git.Read(Folder, reader => reader.Target("HEAD")) is not null;
        var isNewer = git.Ask(Folder, "merge-base", "--is-ancestor", entry.Commit, head) is not null;
        return isNewer && (followed is not null || isOnBranch);
    }

    private void Remember() => new FollowedDefinition(entry.Followed()?.Remote, null, entry.Commit, Address.Defined).Write(Folder);
}

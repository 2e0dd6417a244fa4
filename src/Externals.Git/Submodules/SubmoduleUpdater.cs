using Externals.Checkouts;
using Externals.Definitions;
using Externals.Files;
using Externals.Urls;

namespace Externals.Git;

/// <summary>
/// Takes one submodule to the commit that its parent records. It is cloned and moved like a frozen external, so that it has the same
/// guard, sign-in and recovery, and is then left as <c>git submodule update --init</c> would leave it.
/// </summary>
internal sealed class SubmoduleUpdater(GitProgram git, SubmoduleEntry entry, SubmoduleOptions options, bool isExport)
{
    private FollowedDefinition? followed;

    private string Folder => entry.Folder;

    private string DefinedUrl => RepositoryUrl.WithoutPassword(entry.Url);

    /// <summary>An address of the user's in the parent's settings wins, as it does for git. One that an earlier definition gave does not.</summary>
    private string Url => entry.ConfiguredUrl is { } configured && configured != followed?.Url ? configured : entry.Url;

    private Wanted Wanted => new(Folder, Scm.Git, options.MapUrl(Url)) { Revision = entry.Commit, IsExport = isExport || entry.IsShallow };

    public SubmoduleOutcome Update()
    {
        string? head = null;
        try
        {
            entry.EnsureSafe();
            followed = entry.IsCheckedOut ? FollowedDefinition.Read(Folder) : FollowedDefinition.ReadFrom(entry.History.GitFolder);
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
        EnsureAddressIsSafe();
        if (entry.History.Exists && !Folders.IsVacant(Folder))
        {
            throw new ExternalsException(ErrorId.DestinationOccupied, $"'{Folder}' has files but is no checkout. Move them elsewhere.");
        }

        if (!options.Approve(Folder, $"Check out the submodule {Wanted.Url}"))
        {
            return Left(null);
        }

        Initialise();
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
            throw new ExternalsException(ErrorId.DestinationOccupied, $"It is still checked out at {elsewhere}. Remove that folder first.");
        }

        var real = SafePath.RealPath(history.GitFolder);
        Directory.CreateDirectory(Folder);
        git.Local(entry.Parent, "config", "--file", Path.Join(real, "config"), "core.worktree", RelativePath.Between(real, SafePath.RealPath(Folder)));

        // Without the note, a checkout that was cut short would look as if the user had deleted files.
        var link = $"gitdir: {RelativePath.Between(SafePath.RealPath(Folder), real)}\n";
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
                FollowAddress();
                Remember();
            }

            return new Arrival(ExternalAction.Unchanged, head);
        }

        var isUsers = head is not null && !options.Force && IsUsersChoice(head);
        if (isUsers)
        {
            return new Arrival(ExternalAction.Skipped, head, "has commits that its parent does not record yet");
        }

        EnsureAddressIsSafe();
        if (Journal.IsBusyWithCaller(ScmFolder.Find(Folder, Scm.Git)) || !options.Approve(Folder, $"Update the submodule to {Revisions.Brief(entry.Commit)}"))
        {
            return Left(head);
        }

        MoveHead();
        Remember();
        return new Arrival(ExternalAction.Updated, entry.Commit);
    }

    private void MoveHead()
    {
        FollowAddress();
        new GitMover(git, Wanted, new MoveOptions(options.Force)).Move();
    }

    /// <summary>Whether the user has taken it further, while the parent has gone on recording the same commit.</summary>
    private bool IsUsersChoice(string head)
    {
        var recordedBefore = options.ParentWasAt is { } parent ? git.Ask(entry.Parent, "rev-parse", "--verify", "--quiet", $"{parent}:{entry.Path}") : null;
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

    private void EnsureAddressIsSafe()
    {
        if (Url.Length == 0)
        {
            throw new ExternalsException(ErrorId.InvalidGitModules, "It has no url in .gitmodules. Add one.");
        }

        SafeValues.Check(options.MapUrl(Url), null, null, git.Run.TrustOptions);
    }

    private void Initialise()
    {
        var url = RepositoryUrl.WithoutPassword(Url);
        if (entry.ConfiguredUrl is null)
        {
            git.Local(entry.Parent, "config", $"submodule.{entry.Name}.active", "true");
        }

        if (entry.ConfiguredUrl != url && entry.ConfiguredUrl != Url)
        {
            git.Local(entry.Parent, "config", "--", $"submodule.{entry.Name}.url", url);
        }
    }

    /// <summary>What <c>git submodule sync</c> does, but only to a remote that the user has not changed.</summary>
    private void FollowAddress()
    {
        var isMapped = options.MapUrl(Url) != Url;
        var hasMoved = followed?.Url is { } earlier && earlier != DefinedUrl;
        if (!isMapped && !hasMoved)
        {
            return;
        }

        EnsureAddressIsSafe();
        var url = options.MapUrl(Url);
        var remote = git.Read(Folder, reader => GitState.Read(reader, url)).Remote;
        if (remote is not null && remote.Url != url && (isMapped || remote.Url == followed?.Url))
        {
            new GitRelocator(git, Folder).SetAddress(remote, url);
        }

        Initialise();
    }

    private void Remember() => new FollowedDefinition(FollowedDefinition.Read(Folder)?.Remote, null, entry.Commit, DefinedUrl).Write(Folder);
}

using System.Collections.Concurrent;
using Externals.Model;
using Externals.Providers;
using Externals.Svn.Client;
using Externals.Svn.FileExternals;
using Externals.Svn.History;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>Takes working copies to the wanted URL and revision: by an update, or by a switch where the URL is another.</summary>
internal sealed class SvnMover(Subversion svn)
{
    /// <summary>The youngest revision of each repository that this run has asked or heard about.</summary>
    private readonly ConcurrentDictionary<string, Lazy<long>?> youngest = new(StringComparer.Ordinal);

    /// <summary>Two externals may need the same new branch, and of two commits that add its folder one would fail.</summary>
    private readonly object branching = new();

    /// <param name="switchedTo">Null after an update.</param>
    public static StepResult Outcome(Wanted wanted, Checkout before, SvnUpdate update, string? switchedTo)
    {
        var revision = Revisions.Text(update.Revision);
        if (switchedTo is not null)
        {
            return new StepResult(ExternalAction.Switched, revision, wanted.Branch ?? switchedTo);
        }

        var frozen = wanted is { Revision: not null, IsMain: false } ? "frozen" : null;
        if (update.ChangedFiles)
        {
            return new StepResult(ExternalAction.Updated, revision, frozen);
        }

        if (revision == before.Revision)
        {
            return new StepResult(ExternalAction.Unchanged, revision, frozen);
        }

        return new StepResult(ExternalAction.Updated, revision, frozen is null ? "no file changed" : "frozen, no file changed");
    }

    public StepResult Move(Wanted wanted, Checkout checkout, MoveOptions how)
    {
        try
        {
            return SvnLocations.Explained(wanted, () =>
                checkout.IsFile && wanted.PropertyFolder is { } definingFolder
                    ? new FileExternalMover(svn, wanted, definingFolder).Move(checkout, how)
                    : MoveFolder(wanted, checkout, how)
            );
        }
        catch (ExternalsException error) when (error.Id == ErrorId.ServerUnreachable && IsFrozenInPlace(wanted, checkout))
        {
            return new StepResult(ExternalAction.Unchanged, checkout.Revision, "frozen, the server could not be reached");
        }
        catch (ExternalsException error) when (error.Id is ErrorId.ScmFailed or ErrorId.RepositoryNotFound or ErrorId.NotSupported)
        {
            EnsureIsStillFolder(wanted, checkout);
            throw;
        }
    }

    private static bool IsFrozenInPlace(Wanted wanted, Checkout checkout) =>
        checkout is { IsAtRevision: true, IsWhole: true }
        && checkout.Url == wanted.Url
        && checkout.Changes.All(change => change.Kind != ChangeKind.Conflicted);

    // In Subversion a final ".git" is part of a folder's name like any other.
    private static bool IsSameUrl(string one, string other) =>
        RepositoryUrl.Identity(one) == RepositoryUrl.Identity(other)
        && one.EndsWith(".git", StringComparison.Ordinal) == other.EndsWith(".git", StringComparison.Ordinal);

    /// <summary>
    /// The main project is never turned into an unrelated folder; an external may be, unless that would tangle its changes.
    /// </summary>
    private static bool MayIgnoreAncestry(Wanted wanted, Checkout checkout, MoveOptions how) =>
        !wanted.IsMain && (how.Force || checkout.Changes.All(change => change.Kind == ChangeKind.Untracked));

    private void EnsureIsStillFolder(Wanted wanted, Checkout checkout)
    {
        var wasFolder = wanted is { PropertyFolder: not null, Url: not null } && !checkout.IsFile;
        if (wasFolder && new SvnOrigins(svn).IsFile(wanted))
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"{wanted.Url} is a file, and a folder is checked out in its place. "
                    + "Move the folder elsewhere, then run the command again."
            );
        }
    }

    private StepResult MoveFolder(Wanted wanted, Checkout checkout, MoveOptions how)
    {
        var here = checkout.Url ?? throw new ExternalsException(ErrorId.NotCheckedOut, "It is not checked out.");
        var url = wanted.Url ?? new SvnLocations(svn, wanted.Folder).PresentUrl(checkout);
        if (Resolutions.IsFollowed(wanted))
        {
            return MoveAlongHistory(wanted, checkout, how);
        }

        var isSwitch = !IsSameUrl(url, here);
        var isToYoungest = !isSwitch && wanted is { Revision: null, PointInTime: null };
        var isIdle = isToYoungest && !wanted.IsMain && HasNothingToFetch(wanted, checkout);
        if (isIdle)
        {
            return new StepResult(ExternalAction.Unchanged, checkout.Revision);
        }

        if (how.CreatesBranch && isSwitch)
        {
            lock (branching)
            {
                CreateBranch(wanted, url, here);
            }
        }

        SvnUpdate MoveTo(SvnLocation location) =>
            isSwitch ? Switch(wanted, location, MayIgnoreAncestry(wanted, checkout, how)) : Update(wanted, location);
        var update = Change(wanted, isSwitch, () => new SvnLocations(svn, wanted.Folder).Reach(wanted, url, MoveTo));
        if (isToYoungest && checkout.RepositoryRoot is { } root)
        {
            youngest[root] = new Lazy<long>(update.Revision);
        }

        return Outcome(wanted, checkout, update, isSwitch ? url : null);
    }

    /// <summary>
    /// Where <c>-r3 URL</c> lies depends on what is at that URL today, so the server is asked each time, as svn asks it.
    /// </summary>
    private StepResult MoveAlongHistory(Wanted wanted, Checkout checkout, MoveOptions how)
    {
        var source = new SvnOrigins(svn).Info(wanted);
        new Resolutions(svn, wanted, wanted.Folder).Note(source.Url);
        var (here, isPlain) = WorkingCopyDatabase.With(wanted.Folder, database =>
            (database.OriginOf(wanted.Folder), database.IsPlain(wanted.Folder))
        );
        var isSwitch = here is null || !IsSameUrl(source.Url, here.Url);
        var isSettled = checkout.IsWhole && isPlain && !DefinitionOptions.MaySteerUpdate(wanted);
        if (!isSwitch && here?.Revision == source.Revision && isSettled)
        {
            return new StepResult(ExternalAction.Unchanged, checkout.Revision, "frozen");
        }

        var location = new SvnLocation(source.Url, Revisions.Text(source.Revision));
        var update = Change(wanted, isSwitch, () =>
            isSwitch ? Switch(wanted, location, MayIgnoreAncestry(wanted, checkout, how)) : Update(wanted, location)
        );
        return Outcome(wanted, checkout, update, isSwitch ? wanted.Url : null);
    }

    private bool HasNothingToFetch(Wanted wanted, Checkout checkout) =>
        checkout is { IsWhole: true, IsPlain: true } ? IsYoungest(wanted, checkout) : IdleUpdate.IsCertain(svn, wanted);

    private SvnUpdate Change(Wanted wanted, bool isSwitch, Func<SvnUpdate> move)
    {
        var update = Journal.Record(
            ScmFolder.Find(wanted.Folder, Scm.Svn),
            "update",
            () => SvnSnapshot.Around(wanted.Folder, isSwitch, () => EditedFileExternals.KeptThrough(svn, wanted.Folder, move)),
            svn.Run.Cancellation
        );
        Conflicts.EnsureNoneIn(wanted.Folder, Revisions.Text(update.Revision));
        foreach (var path in update.Skipped)
        {
            svn.Run.Reporter.Warn($"svn skipped '{path}', so it is not up to date. Run 'svn status' in '{wanted.Folder}' to see why.");
        }

        return update;
    }

    private SvnUpdate Update(Wanted wanted, SvnLocation location)
    {
        if (location.Revision is null || location.Revision == location.Peg)
        {
            var url = wanted.Url ?? location.Url;
            return svn.Remote(url, (client, call) => client.Update(wanted.Folder, location.Peg, call), Options(wanted));
        }

        // The main project had another URL at that revision. Only a switch leads there, and it would undo those of the user.
        var items = svn.Local((client, call) => client.Status([wanted.Folder], all: false, call));
        var switched = items.FirstOrDefault(item => item is { IsSwitched: true, IsFileExternal: false } && item.Path != wanted.Folder);
        if (switched is not null)
        {
            throw new ExternalsException(
                ErrorId.RevisionNotFound,
                $"{location.Url} did not exist at {location.Revision}, and following its history would undo the switch of "
                    + $"'{switched.Path}'. Switch that back first, or check the revision out elsewhere."
            );
        }

        return Switch(wanted, location, ignoreAncestry: false);
    }

    private SvnUpdate Switch(Wanted wanted, SvnLocation location, bool ignoreAncestry)
    {
        // As with svn, an external of a property comes out of a switch at full depth.
        IReadOnlyList<string> options = wanted.PropertyFolder is null ? Options(wanted) : [.. Options(wanted), "--set-depth=infinity"];
        var url = wanted.Url ?? location.Url;
        return svn.Remote(url, (client, call) => client.Switch(wanted.Folder, location, ignoreAncestry, call), options);
    }

    private IReadOnlyList<string> Options(Wanted wanted) => DefinitionOptions.For("update", wanted, OptionUse.Update, svn.Run);

    /// <summary>
    /// The first working copy of a repository is simply updated; the others share one question, and need no more if it has not
    /// moved.
    /// </summary>
    private bool IsYoungest(Wanted wanted, Checkout checkout)
    {
        if (checkout.RepositoryRoot is not { } root || youngest.TryAdd(root, null))
        {
            return false;
        }

        try
        {
            youngest.TryUpdate(root, new Lazy<long>(() => new SvnOrigins(svn).Info(wanted).Revision), null);
            return youngest[root] is { } known && Revisions.Text(known.Value) == checkout.Revision;
        }
        catch (ExternalsException)
        {
            // The failure may be one of the external that asked; this one's own update tells.
            return false;
        }
    }

    private void CreateBranch(Wanted wanted, string url, string source)
    {
        try
        {
            new SvnOrigins(svn).Info(wanted);
        }
        catch (ExternalsException error) when (error.Id == ErrorId.RepositoryNotFound)
        {
            var from = WorkingCopyDatabase.With(wanted.Folder, database => database.RevisionRange(wanted.Folder)).Newest;
            SvnEdit[] copy = [new SvnEdit.Copy(url, source, from)];

            // The folders above an external's branch may be newer than its working copy, such as those made for another external.
            var newest = wanted.IsMain ? from : svn.Remote(url, (client, call) => client.Info(new SvnLocation(source), call)).Revision;
            var branch = wanted.Branch ?? SvnLayout.Of(url)?.Branch;
            svn.Remote(url, (client, call) => client.Commit(copy, newest, $"Create {branch}", call));
        }
    }
}

using Externals.Model;
using Externals.Platform;
using Externals.Svn.Checkouts;
using Externals.Svn.Client;
using Externals.Svn.Properties;

namespace Externals.Svn.FileExternals;

/// <summary>
/// Has svn fetch, update or switch one file external in its place, so that merging, keywords, locks and changelists are svn's.
/// A plain 'svn update' would do every other external too, so svn is given the file alone, or else the new folder that holds it.
/// </summary>
internal sealed class FileExternalMover(Subversion svn, Wanted wanted, string definingFolder)
{
    private readonly string file = wanted.Folder;
    private readonly IReadOnlyList<string> options = DefinitionOptions.For("info", wanted, OptionUse.Update, svn.Run);

    public long Create(SvnInfo source)
    {
        var origin = OriginInWorkingCopy(source);
        new MissingItems(svn, wanted, definingFolder).EnsureNone();
        WorkingCopyLock.Change(svn, definingFolder, () =>
        {
            var node = ReadNode();
            if (wanted.ReplacesFiles && Path.Exists(file) && !Directory.Exists(file))
            {
                EnsureCanBeFetchedAlone(NewFolder.Around(file, definingFolder));
                new FileReplacement(svn, file).Replace(node, () => Fetch(origin, node));
                return;
            }

            // With a node, another process may just have fetched it.
            if (Path.Exists(file) && node is null)
            {
                throw new ExternalsException(
                    ErrorId.DestinationOccupied,
                    $"'{file}' is in the way. Move it elsewhere, then run the command again."
                );
            }

            Fetch(origin, node);
        });
        return origin.Revision;
    }

    public StepResult Move(Checkout checkout, MoveOptions how)
    {
        var reason = new MissingItems(svn, wanted, definingFolder).ReasonToLeaveOut();
        if (reason is not null)
        {
            return new StepResult(ExternalAction.Skipped, checkout.Revision, reason);
        }

        var source = new SvnOrigins(svn).Info(wanted);
        if (source.Kind != ItemKind.File)
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"{wanted.Url} is a folder now. Delete the file external, then run the command again."
            );
        }

        var origin = OriginInWorkingCopy(source);
        var result = WorkingCopyLock.Change(svn, definingFolder, () => MoveTo(origin, source.LastChangedRevision, checkout, how));
        if (ReadNode() is { IsConflicted: true })
        {
            throw Conflicts.OfFileExternal(file, result.Revision);
        }

        return result;
    }

    private StepResult MoveTo(NodeOrigin origin, long lastChangedRevision, Checkout checkout, MoveOptions how)
    {
        var before = ReadNode()
            ?? throw new ExternalsException(ErrorId.NotCheckedOut, "The file external has just been removed. Run the command again.");
        var unchanged = new StepResult(ExternalAction.Unchanged, Revisions.Text(before.Origin.Revision));
        if (before.IsConflicted || (before.Origin == origin && before.IsPlain))
        {
            return unchanged;
        }

        var isSwitch = before.Origin.Url != origin.Url;
        if (isSwitch && checkout.Changes.Count > 0 && !how.Force)
        {
            EnsureSharedHistory(before.Origin, origin);
        }

        var changesFile = isSwitch || before.LastChangedRevision != lastChangedRevision;
        if (!changesFile && wanted.Revision is null)
        {
            var canBeFetchedAlone = CanBeFetchedAlone();
            if (!canBeFetchedAlone)
            {
                return unchanged;
            }
        }

        Fetch(origin, before);
        return SvnMover.Outcome(wanted, checkout, new SvnUpdate(origin.Revision, changesFile), isSwitch ? wanted.Url : null);
    }

    private void EnsureSharedHistory(NodeOrigin present, NodeOrigin next)
    {
        var isSameFile = IsSameFile(present, next);
        if (!isSameFile)
        {
            throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                $"It has local changes, and {wanted.Url} shares no history with it. "
                    + "Move the file elsewhere and run the command again, or pass -Force to merge them."
            );
        }
    }

    private void Fetch(NodeOrigin origin, FileExternalNode? before)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(file) ?? file);
        var record = ExternalRecord.Of(file, definingFolder, origin.Url, wanted.Revision, wanted.Peg) with { IsFile = true };
        if (NewFolder.Around(file, definingFolder) is { } folder)
        {
            FetchThrough(folder, origin);
            Write(database => database.WriteExternal(record, origin));
            return;
        }

        Write(database =>
        {
            database.WriteExternal(record, origin);
            database.ReserveFileExternal(file, origin);
        });
        try
        {
            FetchDirectly(origin, before);
        }
        finally
        {
            Write(database => database.MarkFileExternal(file));
        }
    }

    private void FetchDirectly(NodeOrigin origin, FileExternalNode? before)
    {
        var revision = Revisions.Text(origin.Revision);

        // An update would take a replaced file for a deletion and an addition to its folder.
        var isUpdate = before is not null && before.Origin.Url == origin.Url && IsSameFile(before.Origin, origin);
        if (isUpdate)
        {
            svn.Remote(AddressOf(origin), (client, call) => client.Update(file, revision, call), options);
            return;
        }

        var location = new SvnLocation(origin.Url, revision);
        svn.Remote(AddressOf(origin), (client, call) => client.Switch(file, location, ignoreAncestry: true, call), options);
    }

    /// <summary>
    /// svn updates no file whose folder the repository lacks, but it does fetch the externals that such a folder defines.
    /// </summary>
    private void FetchThrough(NewFolder folder, NodeOrigin origin)
    {
        EnsureCanBeFetchedAlone(folder);
        folder.ShelterOrphans();
        var line = SvnExternalsWriter.Write(new SvnExternalEntry(folder.Target, origin.Url, null, Revisions.Text(origin.Revision)));
        var change = TemporaryChange.Defining(svn, folder.Definer, line);
        change.During(svn, () => svn.Remote(AddressOf(origin), UpdateFolder, options));

        bool UpdateFolder(ISvnClient client, SvnCall call)
        {
            client.UpdateWithExternals(folder.Top, Revisions.Text(folder.Revision), call);
            return true;
        }
    }

    private void EnsureCanBeFetchedAlone(NewFolder? folder)
    {
        if (folder is not null && folder.DefinesOthers(svn))
        {
            throw new ExternalsException(
                ErrorId.NotSupported,
                $"Subversion cannot fetch it alone, because '{folder.Top}' is not committed as it is and has other externals. "
                    + "Commit that folder, or run 'svn update'."
            );
        }
    }

    private bool CanBeFetchedAlone() => NewFolder.Around(file, definingFolder) is not { } folder || !folder.DefinesOthers(svn);

    /// <summary>Whether the later of the two descends from the earlier.</summary>
    private bool IsSameFile(NodeOrigin one, NodeOrigin other)
    {
        var (earlier, later) = one.Revision <= other.Revision ? (one, other) : (other, one);
        var location = new SvnLocation(later.Url, Revisions.Text(later.Revision), Revisions.Text(earlier.Revision));
        try
        {
            return svn.Remote(AddressOf(later), (client, call) => client.Info(location, call), options).Url == earlier.Url;
        }
        catch (ExternalsException error) when (error.Id == ErrorId.RepositoryNotFound)
        {
            return false;
        }
    }

    /// <summary>A working copy has one address for its repository, whichever the definition uses.</summary>
    private NodeOrigin OriginInWorkingCopy(SvnInfo source)
    {
        if (WorkingCopyDatabase.RootAbove(Path.GetDirectoryName(file)) != WorkingCopyDatabase.RootAbove(definingFolder))
        {
            throw new ExternalsException(
                ErrorId.NotSupported,
                "A file external cannot lie inside another external. Choose another path."
            );
        }

        var holder = WorkingCopyDatabase.With(definingFolder, database => database.OriginOf(database.Root));
        if (holder?.Uuid != source.Uuid)
        {
            throw new ExternalsException(
                ErrorId.NotSupported,
                $"{source.Url} is a file of another repository, which Subversion cannot check out. Name its folder instead."
            );
        }

        var origin = holder with { Url = Resolutions.UrlUnder(holder.RepositoryRoot, source), Revision = source.Revision };
        new Resolutions(svn, wanted, definingFolder).Note(origin.Url);
        return origin;
    }

    /// <summary>The definition's own URL may carry a password, which is for its own server only.</summary>
    private string AddressOf(NodeOrigin origin) =>
        wanted.Url is { } url && RepositoryUrl.Server(url) == RepositoryUrl.Server(origin.Url) ? url : origin.Url;

    private FileExternalNode? ReadNode() => WorkingCopyDatabase.With(definingFolder, database => database.ReadFileExternal(file));

    private void Write(Action<WorkingCopyDatabase> change) => WorkingCopyDatabase.Write(definingFolder, change);
}

using Externals.Model;
using Externals.Svn.Checkouts;
using Externals.Svn.Client;
using Externals.Svn.Properties;

namespace Externals.Svn.FileExternals;

/// <summary>
/// Finds the items on a file external's path that the repository has and the working copy lacks. They look like free places, but
/// fetching the file there would bring them back or end in a tree conflict.
/// </summary>
internal sealed class MissingItems(Subversion svn, Wanted wanted, string definingFolder)
{
    /// <summary>Why the file cannot be fetched, if a sparse working copy leaves out a folder above it.</summary>
    public string? ReasonToLeaveOut()
    {
        if (WorkingCopyDatabase.With(definingFolder, OutermostMissingFolder) is not { } missing)
        {
            return null;
        }

        var isLeftOut = missing.IsExcluded || (missing.IsInShallowFolder && IsInRevisionOfParent(missing.Path));
        if (!isLeftOut)
        {
            return null;
        }

        return $"the sparse working copy leaves out '{missing.Path}'; 'svn update --force' of that folder brings it back";
    }

    public void EnsureNone()
    {
        var reason = ReasonToLeaveOut();
        if (reason is not null)
        {
            throw new ExternalsException(ErrorId.NotSupported, $"Subversion cannot fetch it alone, because {reason}.");
        }

        // The file external would overwrite the note that the item has been deleted, and the next update would delete it again.
        var absentAt = WorkingCopyDatabase.With(definingFolder, database => database.AbsentAt(wanted.Folder));
        if (absentAt is null || absentAt == ParentOf(wanted.Folder)?.Revision)
        {
            return;
        }

        var parentStillHasIt = IsInRevisionOfParent(wanted.Folder);
        if (parentStillHasIt)
        {
            throw new ExternalsException(
                ErrorId.OutOfDate,
                "Its folder is still at a revision that has an item of this name. Run Update-Externals, then run the command again."
            );
        }
    }

    /// <summary>Null if the file's folder is versioned, or the next update will ask for what is missing.</summary>
    private MissingFolder? OutermostMissingFolder(WorkingCopyDatabase database)
    {
        var above = database.FoldersAbove(wanted.Folder).ToList();
        var unversioned = above.TakeWhile(folder => !database.IsVersioned(folder)).ToList();
        if (unversioned.Count == 0 || unversioned.Count == above.Count)
        {
            return null;
        }

        var outermost = unversioned[^1];
        if (database.IsAwaited(outermost))
        {
            return null;
        }

        var versionedParent = above[unversioned.Count];
        return new MissingFolder(outermost, database.IsExcluded(outermost), database.IsShallow(versionedParent));
    }

    private NodeOrigin? ParentOf(string path) =>
        WorkingCopyDatabase.With(definingFolder, database => database.OriginOf(database.FoldersAbove(path).First()));

    private bool IsInRevisionOfParent(string path)
    {
        if (ParentOf(path) is not { } parent)
        {
            return false;
        }

        var location = new SvnLocation(UrlPaths.Append(parent.Url, Path.GetFileName(path)), Revisions.Text(parent.Revision));
        var options = DefinitionOptions.For("info", wanted, OptionUse.Update, svn.Run);
        try
        {
            svn.Remote(parent.Url, (client, call) => client.Info(location, call), options);
            return true;
        }
        catch (ExternalsException error) when (error.Id == ErrorId.RepositoryNotFound)
        {
            return false;
        }
    }

    private sealed record MissingFolder(string Path, bool IsExcluded, bool IsInShallowFolder);
}

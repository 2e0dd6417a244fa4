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
        var (top, isExcluded, isInShallowFolder) = WorkingCopyDatabase.With(definingFolder, database =>
        {
            var above = database.FoldersAbove(wanted.Folder).ToList();
            var unversioned = above.TakeWhile(folder => !database.IsVersioned(folder)).ToList();
            if (unversioned.Count == 0 || unversioned.Count == above.Count || database.IsAwaited(unversioned[^1]))
            {
                return ("", false, false);
            }

            return (unversioned[^1], database.IsExcluded(unversioned[^1]), database.IsShallow(above[unversioned.Count]));
        });
        var isLeftOut = isExcluded || (isInShallowFolder && IsInRevisionOfParent(top));
        return isLeftOut ? $"the sparse working copy leaves out '{top}'; 'svn update --force' of that folder brings it back" : null;
    }

    public void EnsureNone()
    {
        if (ReasonToLeaveOut() is { } reason)
        {
            throw new ExternalsException(ErrorId.NotSupported, $"Subversion cannot fetch it alone, because {reason}.");
        }

        // The file external would overwrite the note that the item has been deleted, and the next update would delete it again.
        var absentAt = WorkingCopyDatabase.With(definingFolder, database => database.AbsentAt(wanted.Folder));
        if (absentAt is not null && absentAt != ParentOf(wanted.Folder)?.Revision && IsInRevisionOfParent(wanted.Folder))
        {
            throw new ExternalsException(
                ErrorId.OutOfDate,
                "Its folder is still at a revision that has an item of this name. Run Update-Externals, then run the command again."
            );
        }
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
}

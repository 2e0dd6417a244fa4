using System.IO.Enumeration;
using Externals.Model;
using Externals.Platform;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>
/// Tells that <c>svn update</c> would do nothing in a large working copy. That spares the update, and the snapshot that an undo would
/// need of it. Edits do not matter here, so no file is opened or measured.
/// </summary>
internal static class IdleUpdate
{
    /// <summary>The server is asked while the disk is looked at.</summary>
    public static bool IsCertain(Subversion svn, Wanted wanted)
    {
        if (wanted.Url is null || !QuickLook.IsLarge(wanted.Folder) || DefinitionOptions.MaySteerUpdate(wanted))
        {
            return false;
        }

        Func<bool>[] conditions =
        [
            () => IsAtYoungest(svn, wanted),
            () => WorkingCopyDatabase.With(wanted.Folder, IsComplete),
        ];
        return svn.Run.Map(conditions, condition => condition(), conditions.Length).All(holds => holds);
    }

    private static bool IsAtYoungest(Subversion svn, Wanted wanted)
    {
        var here = WorkingCopyDatabase.With(wanted.Folder, database => database.OriginOf(wanted.Folder));
        var there = new SvnOrigins(svn).Info(wanted);
        return here?.Uuid == there.Uuid && here.Revision == there.Revision;
    }

    private static bool IsComplete(WorkingCopyDatabase database)
    {
        var hasOtherOrigin = database.Any(
            """
            SELECT 1 FROM nodes, (SELECT revision AS top_revision, repos_path AS top_path FROM nodes
                WHERE local_relpath = '' AND op_depth = 0)
            WHERE op_depth = 0 AND local_relpath <> ''
                AND (revision <> top_revision OR repos_path <> ltrim(top_path || '/' || local_relpath, '/'))
            LIMIT 1
            """
        );
        return !hasOtherOrigin && database.IsPlain(database.Root) && HasEveryItem(database);
    }

    /// <summary>An update restores what is missing.</summary>
    private static bool HasEveryItem(WorkingCopyDatabase database)
    {
        var nodes = database.Query(
            """
            SELECT parent_relpath, local_relpath, kind = 'dir' FROM nodes
            WHERE op_depth = 0 AND presence = 'normal' AND local_relpath <> ''
            """,
            row => (Parent: row.GetString(0), Name: RelativePath.LastSegment(row.GetString(1)), IsFolder: row.GetBoolean(2))
        );
        foreach (var siblings in nodes.GroupBy(node => node.Parent))
        {
            var folder = RelativePath.Under(database.Root, siblings.Key);
            var isOtherWorkingCopy = siblings.Key.Length > 0 && File.Exists(WorkingCopyDatabase.FileOf(folder));
            if (isOtherWorkingCopy || !Directory.Exists(folder))
            {
                return false;
            }

            var onDisk = new FileSystemEnumerable<(string, bool)>(
                folder,
                (ref entry) => (entry.FileName.ToString(), entry.IsDirectory),
                Folders.Everything
            );
            if (!onDisk.ToHashSet().IsSupersetOf(siblings.Select(node => (node.Name, node.IsFolder))))
            {
                return false;
            }
        }

        return true;
    }
}

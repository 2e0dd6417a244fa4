using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>
/// Has svn keep some folders only: it deepens the wanted ones and excludes the others. Lowering the depth of the top folder instead
/// would take the wanted folders away too, with the edits in them.
/// </summary>
internal sealed class SvnSparseCheckouts(Subversion svn) : ISparseCheckouts
{
    /// <summary>The options with which a checkout fetches the top folder's files alone.</summary>
    public static string[] CheckoutOptions(Wanted wanted) => wanted.Folders.Count == 0 ? [] : ["--depth=files"];

    public IReadOnlyList<string> ItemsToDrop(Wanted wanted)
    {
        var items = WorkingCopyDatabase.With(wanted.Folder, database =>
            database.Query(
                "SELECT local_relpath, kind FROM nodes WHERE op_depth = 0 AND presence = 'normal' AND file_external IS NULL",
                row => SparseFolders.LeftOutPart(wanted.Folders, row.GetString(0), isFolder: row.GetString(1) == "dir")
            )
        );
        return [.. items.OfType<string>().Where(path => path.Length > 0).Distinct()];
    }

    public void SetFolders(Wanted wanted)
    {
        // A checkout that is still being built is nobody else's to lock, and has no place in the history.
        if (Transient.IsIn(Path.GetFileName(wanted.Folder)))
        {
            SetDepths(wanted);
            return;
        }

        WorkingCopyLock.Change(svn, wanted.Folder, () => SetDepths(wanted));
    }

    /// <summary>
    /// Whether the path is absent from a versioned folder. An external that stands there is not this working copy's.
    /// </summary>
    private static bool CanBeAdded(Wanted wanted, string path)
    {
        var full = RelativePath.Under(wanted.Folder, path);
        if (ScmFolder.KindAt(full) is not null)
        {
            return false;
        }

        return WorkingCopyDatabase.With(wanted.Folder, database =>
            !database.IsVersioned(full)
            && database.Any(
                "SELECT 1 FROM nodes WHERE local_relpath = $1 AND op_depth = 0 AND presence = 'normal' AND kind = 'dir'",
                RelativePath.Parent(path)
            )
        );
    }

    private static bool LacksParts(Wanted wanted, string path) =>
        WorkingCopyDatabase.With(wanted.Folder, database =>
            database.Any(
                """
                SELECT 1 FROM nodes
                WHERE op_depth = 0 AND (presence = 'excluded' OR (kind = 'dir' AND depth <> 'infinity'))
                    AND ($1 = '' OR local_relpath = $1 OR substr(local_relpath, 1, length($1) + 1) = $1 || '/')
                """,
                path
            )
        );

    private void SetDepths(Wanted wanted)
    {
        foreach (var path in ItemsToDrop(wanted))
        {
            svn.Local((client, call) => client.Exclude(RelativePath.Under(wanted.Folder, path), call));
        }

        foreach (var path in SparseFolders.OnTheWayTo(wanted.Folders).Where(path => CanBeAdded(wanted, path)))
        {
            Fetch(wanted, path, "empty");
        }

        foreach (var path in wanted.Folders.DefaultIfEmpty("").Where(path => CanBeAdded(wanted, path) || LacksParts(wanted, path)))
        {
            Fetch(wanted, path, "infinity");
        }
    }

    private void Fetch(Wanted wanted, string path, string depth)
    {
        var top = WorkingCopyDatabase.With(wanted.Folder, database => database.OriginOf(wanted.Folder))
            ?? throw new ExternalsException(ErrorId.NotCheckedOut, "It is not checked out. Run Update-Externals first.");
        string[] times = wanted.IsExport ? [SvnOrigins.CommitTimes] : [];
        svn.Remote(
            wanted.Url ?? top.Url,
            (client, call) => client.Update(RelativePath.Under(wanted.Folder, path), Revisions.Text(top.Revision), call),
            [.. DefinitionOptions.For("info", wanted, OptionUse.Update, svn.Run), .. times, $"--set-depth={depth}"]
        );
        Conflicts.EnsureNoneIn(wanted.Folder, Revisions.Text(top.Revision));
    }
}

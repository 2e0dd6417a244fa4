using Externals.Model;
using Externals.Platform;
using Externals.Svn.Checkouts;
using Externals.Svn.FileExternals;

namespace Externals.Svn.Properties;

/// <summary>Keeps a working copy's <see cref="ExternalRecords"/> in step with the externals that are checked out in it.</summary>
internal sealed class ExternalRegistry(Subversion svn)
{
    public static IReadOnlyList<string> Remembered(Project owner)
    {
        if (owner.Scm != Scm.Svn)
        {
            return [];
        }

        var records = WorkingCopyDatabase.With(owner.Folder, database => database.ReadExternals());
        var own = records.Where(record => !RelativePath.LeadsOutside(RelativePath.Between(owner.Folder, record.DefiningFolder)));
        return [.. own.Select(record => RelativePath.Between(owner.Folder, record.Path))];
    }

    public void Remember(Project owner, IReadOnlyList<Definition> checkedOut)
    {
        var stale = WorkingCopyDatabase.With(owner.Folder, database => StaleRecords(database, checkedOut).ToList());
        if (stale.Count > 0)
        {
            Write(owner.Folder, database => stale.ForEach(entry => database.WriteExternal(entry.Record, entry.Origin)));
        }
    }

    public void Forget(Project owner, string path)
    {
        var external = RelativePath.Under(owner.Folder, path);
        var records = WorkingCopyDatabase.With(owner.Folder, database => database.ReadExternals());
        if (records.Exists(record => record.Path == external))
        {
            Write(owner.Folder, database => database.ForgetExternal(external));
        }

        if (!Path.Exists(external))
        {
            RemoveEmptyParents(owner.Folder, external);
        }
    }

    /// <summary>An update skips an item for which an external is in the way, and notes that its folder lacks it.</summary>
    public void FillVacancy(Wanted removed)
    {
        var path = removed.Folder;
        var parent = Path.GetDirectoryName(path);
        if (parent is null || Path.Exists(path) || WorkingCopyDatabase.RootAbove(parent) is null)
        {
            return;
        }

        var origin = WorkingCopyDatabase.With(parent, database =>
        {
            var wasSkipped = database.IsAwaited(path) && !database.IsShallow(parent) && !database.IsScheduled(parent);
            return wasSkipped ? database.OriginOf(parent) : null;
        });
        if (origin is null)
        {
            return;
        }

        var options = DefinitionOptions.For("info", removed, OptionUse.Update, svn.Run);
        WorkingCopyLock.Change(svn, parent, () =>
            svn.Remote(origin.Url, (client, call) => client.Update(path, Revisions.Text(origin.Revision), call), options)
        );
    }

    private static IEnumerable<(ExternalRecord Record, NodeOrigin Origin)> StaleRecords(
        WorkingCopyDatabase database,
        IReadOnlyList<Definition> checkedOut
    )
    {
        var present = database.ReadExternals().ToDictionary(record => record.Path);
        foreach (var definition in checkedOut)
        {
            var path = definition.FullName;
            var folder = RelativePath.Under(definition.Owner.Folder, definition.Folder);
            var record = ExternalRecord.Of(path, folder, definition.Url ?? "", definition.Revision, definition.PegRevision) with
            {
                IsFile = !Directory.Exists(path),
            };
            if (record == present.GetValueOrDefault(path))
            {
                continue;
            }

            // As with svn, the record has the URL that the definition led to.
            var origin = record.IsFile ? database.ReadFileExternal(path)?.Origin : OriginOfWorkingCopy(path);
            if (origin is not null && record with { Url = origin.Url } != present.GetValueOrDefault(path))
            {
                yield return (record, origin);
            }
        }
    }

    private static NodeOrigin? OriginOfWorkingCopy(string folder) =>
        File.Exists(WorkingCopyDatabase.FileOf(folder))
            ? WorkingCopyDatabase.With(folder, database => database.OriginOf(folder))
            : null;

    private static void RemoveEmptyParents(string workingCopy, string external)
    {
        var versioned = WorkingCopyDatabase.With(workingCopy, database =>
            database.FoldersAbove(DiskSpelling.OfParents(external)).FirstOrDefault(database.IsVersioned, database.Root)
        );
        Folders.DeleteEmpty(Path.GetDirectoryName(external), versioned);
    }

    private void Write(string folder, Action<WorkingCopyDatabase> change) =>
        WorkingCopyLock.Change(svn, folder, () => WorkingCopyDatabase.Write(folder, change));
}

using Externals.Model;
using Externals.Svn.Properties;

namespace Externals.Svn.FileExternals;

/// <summary>The folders around a file external that are unversioned, or only scheduled for addition.</summary>
/// <param name="File">The file external.</param>
/// <param name="Top">The outermost of them.</param>
/// <param name="Definer">The one that can define the file: the folder that really does, or else <paramref name="Top"/>.</param>
/// <param name="Revision">One in which the repository lacks <paramref name="Top"/>, so that an update to it brings nothing.</param>
internal sealed record NewFolder(string File, string Top, string Definer, long Revision)
{
    public string Target => RelativePath.Between(Definer, File);

    /// <summary>Null if the file's own folder is committed.</summary>
    public static NewFolder? Around(string file, string definingFolder) =>
        WorkingCopyDatabase.With(definingFolder, database => Find(database, file, definingFolder));

    /// <summary>Whether an update of <see cref="Top"/> would fetch or remove another external, orphans aside.</summary>
    public bool DefinesOthers(Subversion svn)
    {
        if (!WorkingCopyDatabase.With(Top, database => database.IsScheduled(Top)))
        {
            return false;
        }

        var records = WorkingCopyDatabase.With(Top, database =>
            database.ReadExternals().FindAll(record => database.IsVersioned(record.DefiningFolder))
        );
        var values = svn.Local((client, call) => client.GetProperty(SvnPropertySource.PropertyName, [Top], recurse: true, call));
        return records.Exists(record => record.Path != File && Holds(record.DefiningFolder))
            || values.Any(pair => pair.Key != Definer || HasOtherTarget(pair.Value));
    }

    /// <summary>
    /// The externals of a folder that has been deleted or reverted stay on record as its own, and an update of <see cref="Top"/>
    /// would delete them as no longer defined. They pass to the committed folder above, where they wait to be pruned.
    /// </summary>
    public void ShelterOrphans()
    {
        var orphans = WorkingCopyDatabase.With(Top, database =>
            database.ReadExternals().FindAll(record => Holds(record.DefiningFolder) && !database.IsVersioned(record.DefiningFolder))
        );
        if (orphans.Count > 0 && Path.GetDirectoryName(Top) is { } parent)
        {
            WorkingCopyDatabase.Write(Top, database => orphans.ForEach(orphan => database.ReassignExternal(orphan.Path, parent)));
        }
    }

    private static NewFolder? Find(WorkingCopyDatabase database, string file, string definingFolder)
    {
        string? top = null;
        foreach (var folder in database.FoldersAbove(file))
        {
            if (database.IsScheduled(folder) || database.OriginOf(folder) is not { } origin)
            {
                top = folder;
                continue;
            }

            if (top is null)
            {
                return null;
            }

            if (database.OriginOf(top) is not null)
            {
                throw new ExternalsException(
                    ErrorId.NotSupported,
                    $"'{top}' is scheduled to be deleted or replaced. Commit or revert that, then run the command again."
                );
            }

            var definer = definingFolder.Length > top.Length ? definingFolder : top;
            return new NewFolder(file, top, definer, database.AbsentAt(top) ?? origin.Revision);
        }

        return null;
    }

    private bool Holds(string folder) => !RelativePath.LeadsOutside(RelativePath.Between(Top, folder));

    private bool HasOtherTarget(string value) =>
        SvnExternalsValue.Parse(value).Lines.Any(line => line.Entry is { } entry && entry.Target != Target);
}

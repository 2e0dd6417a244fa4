using Externals.Providers;
using Externals.Svn.Properties;
using Externals.Sync;

namespace Externals.Svn.History;

/// <summary>Takes a working copy back to a <see cref="SvnSnapshot"/>.</summary>
internal sealed class SvnRewinder(Subversion svn) : IRewinder
{
    public void Preserve(RecordedMove move)
    {
        var slot = new SnapshotSlot(move.Slot);
        var isCutShort = File.Exists(slot.Before) && slot.ReadTouched() is null;
        if (isCutShort && ScmFolder.Find(move.Folder, Scm.Svn) is { } state)
        {
            Journal.AtRest(state, () => slot.KeepReplacedPristines(move.Folder), svn.Run.Cancellation);
        }
    }

    public IReadOnlyList<string> ChangesSince(RecordedMove move)
    {
        var slot = new SnapshotSlot(move.Slot);
        if (slot.ReadTouched() is null)
        {
            return ["the run was killed, so its changes cannot be told from later ones"];
        }

        var paths = new Restoration(svn, move.Folder, slot).ChangedSince();
        return paths.Count == 0 ? [] : [$"{WorkGuard.Name(paths)} changed since"];
    }

    public IReadOnlyList<string> Obstacles(RecordedMove move)
    {
        var slot = new SnapshotSlot(move.Slot);
        return File.Exists(slot.Before) ? new Restoration(svn, move.Folder, slot).Obstacles() : [];
    }

    public void Rewind(RecordedMove move, bool force)
    {
        var slot = new SnapshotSlot(move.Slot);
        if (File.Exists(slot.Before))
        {
            WorkingCopyLock.Change(svn, move.Folder, () => new Restoration(svn, move.Folder, slot).Apply());
        }
    }
}

using Externals.Platform;

namespace Externals.Providers;

/// <summary>Clears up after the runs of a project that were killed, at the places that their records name.</summary>
public sealed class KilledRuns(Run run, Scms scms, string root)
{
    private readonly HistoryStore store = new(root);

    public void ClearUp()
    {
        if (run.Reporter.IsRehearsal || store.Killed().Count == 0)
        {
            return;
        }

        try
        {
            using var held = FileLock.Take(Path.Join(store.Folder, "repair-lock"), run.Cancellation);
            store.Killed().ForEach(ClearUp);
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            run.Cancellation.ThrowIfCancellationRequested();
            run.Reporter.Warn($"What a killed command left cannot be cleared up yet: {error.Message}");
        }
    }

    private void ClearUp(StoredRun killed)
    {
        var isMove = killed.Log.Entries.ToLookup(entry => entry.Kind == EntryKind.Moved);
        foreach (var entry in isMove[true])
        {
            Preserve(killed, entry);
        }

        foreach (var entry in killed.Log.UnfinishedRemovals.ToList())
        {
            Settle(killed, entry);
        }

        var places = isMove[false].Select(entry => entry.Path).Union(killed.Log.BuildingSites);
        foreach (var place in places.Where(place => place.Length > 0))
        {
            Staging.ClearUp(store.FromStored(place), run.Cancellation);
        }

        killed.MarkClearedUp();
    }

    private void Preserve(StoredRun killed, HistoryEntry entry)
    {
        if (entry.Values is not [var name, ..] || !Enum.TryParse<Scm>(name, out var scm))
        {
            return;
        }

        try
        {
            var top = HistoryStore.IsAbove(entry.Path) ? Path.GetFullPath(entry.Path, root) : store.FromStored(entry.Path);
            scms[scm].Rewinder?.Preserve(new RecordedMove(top, [.. entry.Values.Skip(1)], killed.SlotOf(entry)));
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            run.Cancellation.ThrowIfCancellationRequested();
            run.Reporter.Verbose($"Run {killed.Id} may not be undone: {error.Message}");
        }
    }

    /// <summary>A folder that was on its way into the history comes back, unless its successor is ready to take its place.</summary>
    private void Settle(StoredRun killed, HistoryEntry removal)
    {
        var folder = store.FromStored(removal.Path);
        var isTaken = store
            .Read(run.Reporter)
            .Where(later => later.Id > killed.Id)
            .Any(later => later.Log.Entries.Any(entry => entry.IsCreation && entry.IsAt(removal.Path)));
        if (!isTaken && !Staging.IsArriving(folder))
        {
            Shelf.TakeBack(killed.SlotOf(removal), folder, run.Cancellation);
            var successors = killed.Log.Entries.Where(entry => entry.Number > removal.Number && entry.IsAt(removal.Path));
            foreach (var entry in successors.Where(entry => entry.IsCreation))
            {
                killed.Cancel(entry);
            }
        }

        killed.MarkFinished(removal);
    }
}

using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Takes back a run, last change first.</summary>
public sealed class UndoOperation(Workspace workspace)
{
    public void Undo(string root, int? id, bool force)
    {
        var main = workspace.Projects.Open(root);
        var store = new HistoryStore(root);
        using var held = Lock(store);
        var runs = store.Read(workspace.Reporter);
        var run = Choose(runs, id);
        var laterExternals = LaterExternals(main, runs, run);
        List<Reversal> reversals =
        [
            .. run.Log.NotUndone.Reverse().Select(entry =>
                new Reversal(workspace.Run, workspace.Scms, main, run, entry, force) { LaterExternals = laterExternals }
            ),
        ];
        if (!HoldNoWork(reversals) || !IsApproved(run, reversals))
        {
            return;
        }

        // A command that changed nothing is no run, so this may not be the one that the user typed last.
        workspace.Reporter.Inform($"Undoing run {run.Id} ({run.Log.Started.ToLocalTime():g}): {run.Log.Command}");
        Recorder.Current?.IsUndo = !run.Log.IsUndo;
        var postponed = new List<Reversal>();
        foreach (var reversal in reversals)
        {
            var isBlocked = false;
            var isDone = Attempt(reversal, () => isBlocked = !TryApply(run, reversal));
            if (isBlocked)
            {
                postponed.Add(reversal);
            }
            else if (!isDone)
            {
                // Earlier changes may rest on this one. The same command carries on from here.
                return;
            }
        }

        postponed.ForEach(reversal => Attempt(reversal, () => Apply(run, reversal)));
    }

    private static StoredRun Choose(List<StoredRun> runs, int? id)
    {
        if (id is null)
        {
            return runs.Find(run => !run.IsUndone && !run.Log.IsUndo)
                ?? throw new ExternalsException(ErrorId.RunNotFound, "There is nothing to undo. Get-ExternalsHistory lists the runs.");
        }

        var chosen = runs.Find(run => run.Id == id)
            ?? throw new ExternalsException(ErrorId.RunNotFound, $"The history has no run {id}. Get-ExternalsHistory lists the runs.");
        if (chosen.IsUndone)
        {
            throw new ExternalsException(
                ErrorId.RunNotFound,
                $"Run {id} is undone already. To redo it, pass the Id of that undo, which Get-ExternalsHistory lists."
            );
        }

        return chosen;
    }

    /// <summary>The externals that later runs have put into the checkouts that this one made, and that are still defined.</summary>
    private List<Definition> LaterExternals(Project main, List<StoredRun> runs, StoredRun chosen)
    {
        var made = chosen.Log.NotUndone.Where(entry => entry.IsCreation).Select(entry => entry.Path).ToHashSet(RelativePath.Comparer);
        var paths = runs.Where(run => run.Id > chosen.Id && !run.Log.IsUndo)
            .SelectMany(run => run.Log.NotUndone)
            .Where(entry => entry.IsCreation || entry.Kind == EntryKind.Renamed)
            .Select(entry => entry.Path)
            .Where(path => RelativePath.Ancestors(path).Any(made.Contains))
            .ToHashSet(RelativePath.Comparer);
        if (paths.Count == 0)
        {
            return [];
        }

        return [.. workspace.Sources.ReadTree(main, recurse: true).Definitions.Where(definition => paths.Contains(definition.Path))];
    }

    /// <summary>Two undos at once would both choose the same run.</summary>
    private FileLock? Lock(HistoryStore store) =>
        Directory.Exists(store.Folder) && !workspace.Reporter.IsRehearsal
            ? FileLock.Take(Path.Join(store.Folder, "undo-lock"), workspace.Run.Cancellation)
            : null;

    /// <summary>Work anywhere stops all of it, so that no checkout is left without its definition.</summary>
    private bool HoldNoWork(List<Reversal> reversals)
    {
        // What lies under a later change can be examined only once that is taken back.
        var covered = new HashSet<string>(RelativePath.Comparer);
        var isFree = true;
        var entries = reversals.ConvertAll(reversal => reversal.Entry);
        foreach (var reversal in reversals)
        {
            var (_, kind, path, values) = reversal.Entry;
            if (!RelativePath.Ancestors(path).Append(path).Any(covered.Contains))
            {
                isFree &= Attempt(reversal, reversal.EnsureNoWork) && Attempt(reversal, () => reversal.EnsureNoObstacle(entries));
            }

            covered.UnionWith(kind == EntryKind.Renamed ? [path, .. values] : [path]);
            if (kind == EntryKind.Moved)
            {
                covered.Remove(path);
            }
        }

        return isFree;
    }

    private bool IsApproved(StoredRun run, List<Reversal> reversals)
    {
        var steps = reversals
            .Where(reversal => reversal.Entry.Kind != EntryKind.Noted)
            .Select(reversal => $"{reversal.Subject}: {reversal.Text}");
        return workspace.Reporter.Approve($"run {run.Id}, {run.Log.Command}", $"Undo ({string.Join("; ", steps.Distinct())})");
    }

    private bool Attempt(Reversal reversal, Action work) => workspace.Run.Attempt(reversal.Subject, reversal.Subject, work);

    /// <summary>False if the project has files of its own where a folder is to come back. An earlier entry may take those away.</summary>
    private bool TryApply(StoredRun run, Reversal reversal)
    {
        try
        {
            Apply(run, reversal);
            return true;
        }
        catch (ExternalsException error) when (error.Id == ErrorId.DestinationOccupied && CanMakeRoom(run, reversal.Entry))
        {
            return false;
        }
    }

    private static bool CanMakeRoom(StoredRun run, HistoryEntry blocked) =>
        blocked.Kind == EntryKind.Removed
        && run.Log.NotUndone.Any(entry =>
            entry.Kind == EntryKind.Moved
            && entry.Number < blocked.Number
            && (HistoryStore.IsAbove(entry.Path) || RelativePath.Below(entry.Path, blocked.Path) is not null)
        );

    private void Apply(StoredRun run, Reversal reversal)
    {
        var result = reversal.Apply();
        run.MarkUndone(reversal.Entry);
        if (result is not null)
        {
            workspace.Reporter.Emit(result);
        }
    }
}

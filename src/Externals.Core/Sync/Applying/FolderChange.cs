using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>Gives a checkout its wanted folders. Nothing of the user's goes with a folder, not even an ignored file.</summary>
public sealed class FolderChange(Run run, IScm scm, Wanted wanted)
{
    /// <summary>The checkout of an external keeps its folders when it is worked in as a main project.</summary>
    public static bool IsNeeded(Wanted wanted, Checkout present) =>
        !wanted.IsMain && present.Presence == Presence.Checkout && !SparseFolders.AreSame(wanted.Folders, present.Folders);

    /// <summary>For a checkout that has just been created with the files of its top folder.</summary>
    public void Fill()
    {
        if (wanted.Folders.Count > 0)
        {
            SetFolders();
        }
    }

    /// <summary>Runs <paramref name="move"/>, and then sets the folders. If work stands in their way it does neither.</summary>
    public StepResult Around(Checkout present, Func<StepResult> move)
    {
        if (!IsNeeded(wanted, present))
        {
            var moved = move();
            KeepFolders();
            return moved;
        }

        EnsureNothingIsLost();
        var result = move();

        // Fetching took time, in which the user may have saved a file.
        EnsureNothingIsLost();
        SetFolders();
        var action = result.Action == ExternalAction.Switched ? result.Action : ExternalAction.Updated;
        return result with { Action = action, Detail = SparseFolders.Describe(wanted.Folders) };
    }

    /// <summary>The changes, ignored files and checkouts in what would go, each as a phrase.</summary>
    public IReadOnlyList<string> FindObstacles()
    {
        var dropped = (scm.SparseCheckouts?.ItemsToDrop(wanted) ?? []).ToHashSet(RelativePath.Comparer);
        if (dropped.Count == 0)
        {
            return [];
        }

        bool Goes(string path) => RelativePath.Ancestors(path).Append(path).Any(dropped.Contains);
        var changes = scm.FindWork(wanted).Changes.Select(change => (change.Path, Kind: $"{change.Kind}".ToLowerInvariant()));
        var ignored = scm.IgnoredFiles(wanted).Select(path => (Path: path, Kind: "ignored"));
        var checkouts = Nesting.CheckoutsIn(wanted.Folder).Select(path => (Path: path, Kind: "a checkout"));
        var inTheWay = checkouts.Concat(changes).Concat(ignored).Where(item => Goes(item.Path)).DistinctBy(item => item.Path);
        return [.. inTheWay.Select(item => $"{item.Path} ({item.Kind})")];
    }

    /// <summary>Another revision may have brought a folder that is not wanted, or have the first of one that is.</summary>
    private void KeepFolders()
    {
        if (wanted.Folders.Count == 0)
        {
            return;
        }

        var obstacles = FindObstacles();
        if (obstacles.Count > 0)
        {
            run.Reporter.Warn($"{wanted.Folder} keeps more than its folders, because of {WorkGuard.Name(obstacles)}.");
            return;
        }

        SetFolders();
    }

    private void EnsureNothingIsLost()
    {
        var obstacles = FindObstacles();
        if (obstacles.Count > 0)
        {
            throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                $"Keeping {SparseFolders.Describe(wanted.Folders)} would lose {WorkGuard.Name(obstacles)}. "
                    + "Commit that or move it elsewhere, or pass -Force to check the external out afresh."
            );
        }
    }

    private void SetFolders()
    {
        if (scm.SparseCheckouts is not { } sparse)
        {
            throw new ExternalsException(ErrorId.NotSupported, $"{scm.Kind} cannot check out single folders. Remove 'folders'.");
        }

        sparse.SetFolders(wanted);
        FolderRecord.Write(wanted, run.Cancellation);
    }
}

using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Operations;

/// <summary>Emits a patch for each selected project that has uncommitted changes.</summary>
public sealed class DiffOperation(Workspace workspace, bool includesUntracked)
{
    public void Report(Selection selection)
    {
        var entries = new SelectedCheckouts(workspace, selection, CheckoutDetails.Changes).Observe();

        // No program is started for a checkout that status knows to be clean.
        var changed = entries.Where(entry => entry.Checkout.Problem is not null || entry.Checkout.Changes.Any(IsShown)).ToList();
        var patches = workspace.Run.Map(changed, entry =>
        {
            var patch = "";
            workspace.Run.Attempt(entry.Project, () => patch = PatchOf(entry));
            return patch;
        });
        foreach (var (entry, patch) in changed.Zip(patches).Where(pair => pair.Second.Length > 0))
        {
            var diff = new ExternalDiff
            {
                Path = entry.Path,
                Root = entry.Project.Root,
                Scm = entry.Checkout.Scm,
                Patch = patch,
            };
            workspace.Reporter.Emit(diff);
        }
    }

    /// <summary>Why a text cannot carry the change; null if it can.</summary>
    private static string? Obstacle(FileDiff diff, IReadOnlyList<Hunk>? hunksOnDisk) =>
        hunksOnDisk switch
        {
            _ when diff.IsBinary => "is binary",
            null => "has other lines on disk than in its repository",
            _ when hunksOnDisk.SelectMany(hunk => hunk.Lines).Any(line => !RawText.IsUtf8(line.Text)) => "is not UTF-8",
            _ => null,
        };

    private static IReadOnlyList<Hunk>? HunksOnDisk(FileDiff diff, Wanted place, Func<byte[]?> readOriginal)
    {
        if (diff.Hunks.Count == 0 || diff.IsLink)
        {
            return diff.Hunks;
        }

        if (!diff.Hunks.All(hunk => hunk.IsWellFormed))
        {
            return null;
        }

        var file = diff.NewMode is null ? null : SharedFile.ReadAllBytes(RelativePath.Under(place.Folder, diff.Path));
        return WorkingLines.PutInto(diff.Hunks, file, readOriginal);
    }

    private bool IsShown(FileChange change) => includesUntracked || change.Kind != ChangeKind.Untracked;

    private string PatchOf(SurveyEntry entry)
    {
        var checkout = entry.Required;
        var reader =
            workspace.Scms[checkout.Scm].Diffs ?? throw new ExternalsException(ErrorId.NotSupported, $"{checkout.Scm} has no diff.");
        var hasTrackedChanges = checkout.Changes.Any(change => change.Kind != ChangeKind.Untracked);
        List<FileDiff> diffs = hasTrackedChanges ? [.. reader.Read(entry.Wanted, checkout)] : [];
        if (includesUntracked)
        {
            diffs.AddRange(UntrackedItems.AsDiffs(entry));
        }

        // Asked for the original of a file that was replaced, an SCM may give that of the replacement.
        var byPath = diffs.ToLookup(diff => diff.Path);
        byte[]? OriginalOf(FileDiff diff) =>
            byPath[diff.Path].Count() > 1 ? null : reader.Original(entry.Wanted, diff.OldPath ?? diff.Path);

        var hunks = workspace.Run.Map(diffs, diff => HunksOnDisk(diff, entry.Wanted, () => OriginalOf(diff)));
        var writer = new PatchWriter(entry.Project.Path);
        foreach (var (diff, hunksOnDisk) in diffs.Zip(hunks))
        {
            if (Obstacle(diff, hunksOnDisk) is { } reason)
            {
                workspace.Reporter.Warn($"{writer.NameOf(diff)} {reason}, so the patch does not change it.");
                writer.WriteAsComment(diff, reason);
            }
            else
            {
                writer.Write(diff with { Hunks = hunksOnDisk ?? [] });
            }
        }

        return writer.ToString();
    }
}

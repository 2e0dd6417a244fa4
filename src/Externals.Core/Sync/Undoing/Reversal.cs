using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>Takes back one entry of a run. Whatever it changes is recorded in turn, so that it can be undone too.</summary>
public sealed class Reversal(Run run, Scms scms, Project main, StoredRun stored, HistoryEntry entry, bool force)
{
    private readonly HistoryStore store = new(main.Root);

    public HistoryEntry Entry => entry;

    /// <summary>The externals that later runs have put into the project. They stay if a folder around them goes.</summary>
    public IReadOnlyList<Definition> LaterExternals { get; init; } = [];

    /// <summary>As users see it. A change of their own choices shows as one of the main project.</summary>
    public string Subject => ShownPath(entry);

    /// <summary>What -WhatIf prints.</summary>
    public string Text =>
        entry.Kind switch
        {
            EntryKind.Created or EntryKind.Filled => "Remove the checkout",
            EntryKind.Removed => "Put back what was there",
            EntryKind.Renamed => $"Move back to {OldPath}",
            EntryKind.Moved => "Return to the earlier revision",
            _ => "Restore the earlier content",
        };

    /// <summary>Where in the project the change was made.</summary>
    public string Place => PlaceOf(entry);

    private string FullName => store.FromStored(Place);

    /// <summary>The top of a checkout that was moved. It may lie above the project.</summary>
    private string Top => Place == entry.Path ? FullName : Path.GetFullPath(entry.Path, main.Root);

    private string Slot => stored.SlotOf(entry);

    private CreatedFolder Created => new(scms, stored, entry, FullName, LaterExternals);

    private string OldPath => entry.Values.Count > 0 ? entry.Values[0] : throw Damaged();

    private Policy Policy => new() { IsQuiet = true, Move = new MoveOptions(force) };

    public static string ShownPath(HistoryEntry entry) =>
        RelativePath.LastSegment(entry.Path) == DefinitionFiles.LocalChoices ? "." : RelativePath.Shown(PlaceOf(entry));

    /// <summary>Fails if even -Force cannot take the entry back. What other entries may clear away does not count.</summary>
    public void EnsureNoObstacle(IReadOnlyList<HistoryEntry> entries)
    {
        var others = entries.Where(other => other.Number != entry.Number && other.Kind != EntryKind.Noted).ToList();
        if (entry.Kind == EntryKind.Removed && !others.Exists(other => Overlap(PlaceOf(other), Place)))
        {
            EnsureRoom();
        }

        if (entry.IsCreation)
        {
            Created.EnsureSameRepository();
        }

        if (entry.Kind == EntryKind.Renamed && Directory.Exists(FullName) && !MayClearOldPath(others))
        {
            new CheckoutRename(scms, new Wanted(FullName, null, null), store.FromStored(OldPath)).EnsurePossible();
        }

        // Files that a kill left half written are cleared up first.
        if (entry.Kind != EntryKind.Moved || ScmFolder.KindsAt(Top).Any(IsInterrupted))
        {
            return;
        }

        var inside = others.Select(PlaceOf).Where(path => path != Place && RelativePath.Below(Place, path) is not null).ToList();
        var obstacles = Rewinder()
            .Obstacles(Move())
            .Where(path => !inside.Exists(other => Overlap(other, RelativePath.Between(main.Root, RelativePath.Under(Top, path)))))
            .ToList();
        if (obstacles.Count > 0)
        {
            throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                $"Undoing would overwrite {WorkGuard.Name(obstacles)}. Stash that or move it elsewhere, then run the command again."
            );
        }
    }

    /// <summary>Fails if something has been done there since that taking the entry back would lose.</summary>
    public void EnsureNoWork()
    {
        if (force)
        {
            return;
        }

        switch (entry.Kind)
        {
            case EntryKind.Created or EntryKind.Filled:
                Created.EnsureNoWork();
                break;
            case EntryKind.Moved when Rewinder().ChangesSince(Move()) is { Count: > 0 } changes:
                throw Refusal(string.Join("; ", changes));
            case EntryKind.Edited when IsEditedSince(EditedFile.ReadFrom(Slot)):
                throw Refusal("it has been edited since");
        }
    }

    /// <summary>Null if there was nothing to tell of.</summary>
    public ExternalResult? Apply()
    {
        EnsureNoWork();
        if (entry.Kind is EntryKind.Edited or EntryKind.Noted)
        {
            return RestoreFile();
        }

        var before = Observe(FullName);
        var result = entry.Kind switch
        {
            EntryKind.Removed => PutBack(),
            EntryKind.Renamed => RenameBack(),
            EntryKind.Moved => Rewind(before),
            _ => TakeAway(),
        };
        return result is null ? null : Results.Of(main.Root, Subject, before.Scm ?? Observe(FullName).Scm, before.Revision, result);
    }

    private static string PlaceOf(HistoryEntry entry) =>
        entry.Kind == EntryKind.Moved && HistoryStore.IsAbove(entry.Path) ? "" : entry.Path;

    private static bool Overlap(string one, string other) =>
        RelativePath.Comparer.Equals(one, other)
        || RelativePath.Below(one, other) is not null
        || RelativePath.Below(other, one) is not null;

    private static ExternalsException Refusal(string changes) =>
        new(
            ErrorId.WorkWouldBeLost,
            $"Undoing would lose work: {changes}. Take that back first, or pass -Force, which can be undone too."
        );

    private ExternalsException Damaged() =>
        new(ErrorId.FileAccessFailed, $"The record in '{stored.Folder}' is damaged, so this change cannot be undone.");

    private bool IsInterrupted(Scm scm) => ScmFolder.Find(Top, scm) is { } state && Journal.IsPending(state);

    private bool IsEditedSince(EditedFile edit) => !edit.IsUntouched(FullName) && !edit.IsNotInForce(FullName);

    private bool MayClearOldPath(List<HistoryEntry> others) =>
        others.Exists(other => other.Kind != EntryKind.Moved && Overlap(other.Path, OldPath)) || Overlap(Place, OldPath);

    private bool ForceMakesRoom() => force && (Folders.IsFileOrLink(FullName) || ScmFolder.KindAt(FullName) is not null);

    /// <summary>An SCM may have brought a single file back by itself, with the rest of its checkout.</summary>
    private bool IsBackAlready() =>
        File.Exists(Slot) && File.Exists(FullName) && File.ReadAllBytes(Slot).AsSpan().SequenceEqual(File.ReadAllBytes(FullName));

    private void EnsureRoom()
    {
        if (Shelf.HoldsAnything(Slot) && !IsBackAlready() && !ForceMakesRoom())
        {
            Shelf.EnsureRoom(Slot, FullName);
        }
    }

    private Checkout Observe(string folder) => scms.Observe(new Wanted(folder, null, null));

    private RecordedMove Move() => new(Top, [.. entry.Values.Skip(1)], Slot);

    private IRewinder Rewinder()
    {
        var isKnown = Enum.TryParse<Scm>(entry.Values.Count > 0 ? entry.Values[0] : "", out var scm);
        if (!isKnown || scms[scm].Rewinder is not { } rewinder)
        {
            throw Damaged();
        }

        if (Observe(FullName) is { Problem: { } problem })
        {
            throw problem;
        }

        if (ScmFolder.KindAt(Top, scm) != scm)
        {
            throw new ExternalsException(ErrorId.NotCheckedOut, "It is no longer checked out. Undo the run that removed it first.");
        }

        return rewinder;
    }

    private Project AsExternal(string folder) =>
        new Definition(main, DefinitionKind.Manifest, RelativePath.Between(main.Root, folder), "").AsProject(null);

    private StepResult? TakeAway()
    {
        var created = Created;
        if (created.IsGone())
        {
            return null;
        }

        created.EnsureSameRepository();
        return Remove([.. created.Kept, .. created.FilesToCarry()]);
    }

    private StepResult Remove(IReadOnlyList<string> kept)
    {
        var folder = FullName;
        if (entry.Path.Length == 0)
        {
            throw Damaged();
        }

        // The guard has just looked.
        var step = Planner.Uninstall(new Wanted(folder, null, null)) with { Kept = kept, IsGuarded = false };
        new StepApplier(run, scms).Apply(AsExternal(folder), step, Policy);
        if (entry.Kind == EntryKind.Filled)
        {
            Directory.CreateDirectory(folder);
        }

        return new StepResult(ExternalAction.Removed, null, "undone");
    }

    private StepResult? PutBack()
    {
        if (!Shelf.HoldsAnything(Slot))
        {
            // The run was killed before the folder had left, or an undo after it was back.
            return new StepResult(ExternalAction.Unchanged, null, "nothing to put back");
        }

        if (IsBackAlready())
        {
            return null;
        }

        var folder = FullName;
        if (ForceMakesRoom())
        {
            Remove(kept: []);
        }

        var folderStays = Directory.Exists(folder);
        List<string> inside = folderStays ? [.. PartsNotOf(Slot, folder)] : [];
        using var creation = Recorder.Current?.PuttingBack(folder, folderStays, inside);
        Shelf.PutBack(Slot, folder, run.Cancellation);
        var checkout = Observe(folder);
        creation?.Confirm(Occupant.Of(ScmFolder.KindAt(folder, checkout.Scm), checkout.Url));
        return new StepResult(ExternalAction.CheckedOut, checkout.Revision, "put back");
    }

    /// <summary>What is in a folder already, at the depth at which it can be told from what the slot brings.</summary>
    private static IEnumerable<string> PartsNotOf(string slot, string folder) =>
        new DirectoryInfo(folder)
            .GetFileSystemInfos("*", Folders.Everything)
            .SelectMany(part =>
                part is DirectoryInfo && Directory.Exists(Path.Join(slot, part.Name))
                    ? PartsNotOf(Path.Join(slot, part.Name), part.FullName).Select(path => $"{part.Name}/{path}")
                    : [part.Name]
            );

    private StepResult? RenameBack()
    {
        var destination = store.FromStored(OldPath);
        if (Folders.IsVacant(FullName) && !Folders.IsVacant(destination))
        {
            // The run was killed before the move, or an undo after it had taken it back.
            return null;
        }

        if (!Directory.Exists(FullName))
        {
            throw new ExternalsException(ErrorId.NotCheckedOut, "It is no longer there. Undo the run that removed it first.");
        }

        var step = Planner.Rename(new Wanted(FullName, null, null), destination);
        new StepApplier(run, scms).Apply(AsExternal(FullName), step, Policy);
        return new StepResult(ExternalAction.Switched, Observe(destination).Revision, $"moved back to {OldPath}");
    }

    private StepResult Rewind(Checkout before)
    {
        scms.Recover(Top, () => true);
        Rewinder().Rewind(Move(), force);
        var after = Observe(FullName);
        var isSwitch = after.Url != before.Url || after.Branch != before.Branch;
        return new StepResult(isSwitch ? ExternalAction.Switched : ExternalAction.Updated, after.Revision, "undone");
    }

    private ExternalResult? RestoreFile()
    {
        var edit = EditedFile.ReadFrom(Slot);
        var isNote = entry.Kind == EntryKind.Noted;
        if (isNote && (!edit.IsUntouched(FullName) || !Directory.Exists(Path.GetDirectoryName(FullName))))
        {
            // A later command has written the note, and knew better.
            return null;
        }

        if (edit.IsNotInForce(FullName))
        {
            return null;
        }

        var hasPasswords = true;
        var present = EditedFile.ContentOf(FullName) ?? [];
        var content = edit.Before is null ? null : StoredPasswords.Restore(edit.Before, present, out hasPasswords);
        TextFile.Overwrite(FullName, content, run.Cancellation);
        if (!hasPasswords)
        {
            run.Reporter.Warn($"{Subject} is restored without a password that one of its URLs had, because the history keeps none.");
        }

        var detail = Subject == "." ? "this workspace's choices restored" : "restored";
        return isNote ? null : Results.Of(main.Root, Subject, null, null, new StepResult(ExternalAction.Updated, null, detail));
    }
}

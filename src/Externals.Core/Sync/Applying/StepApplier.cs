using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>
/// The one place that creates, updates, replaces, renames and removes checkouts. It asks the user's leave, looks for work both
/// before that and at the moment of the change, and records the change in the history.
/// </summary>
public sealed class StepApplier(Run run, Scms scms)
{
    /// <summary>Null when the user declines, as under -WhatIf.</summary>
    /// <param name="project">Whose folder the step is about.</param>
    /// <param name="step">What to do.</param>
    /// <param name="policy">Whether to ask, and whether work may go.</param>
    /// <param name="afterRemoval">What belongs to a removal. If it fails, the folder comes back.</param>
    public StepResult? Apply(Project project, Step step, Policy policy, Action? afterRemoval = null)
    {
        if (step.Kind == StepKind.Remove)
        {
            EnsureNoWork(step, policy, scms.TrackedFromOutside(step.Place.Folder), asksServers: !run.Reporter.IsRehearsal);
        }

        if (step.Kind == StepKind.Replace && run.Reporter.IsRehearsal)
        {
            EnsureReplaceable(step, policy, asksServers: false);
        }

        var subject = step.Place.IsMain ? step.Place.Folder : project.Path;
        var isApproved = !step.ChangesSomething || policy.IsQuiet || run.Reporter.Approve(subject, step.Text);
        if (!isApproved)
        {
            return null;
        }

        var isExportOfNew = policy.IsExport && step.Kind == StepKind.Create;
        if (step.ChangesSomething && !isExportOfNew && Directory.Exists(project.Root))
        {
            Recorder.Current?.Watch(project.Root);
        }

        return step switch
        {
            { Refusal: { } refusal } => throw refusal,
            { Kind: StepKind.Create } => Create(step.Place, policy),
            { Kind: StepKind.Move } => Recorded(step, policy, () => Move(step.Place, step.Present, policy)),
            { Kind: StepKind.Relocate } => Relocate(step, policy),
            { Kind: StepKind.Replace } => Replace(step, policy),
            { Kind: StepKind.Rename } => Rename(project, step, policy),
            { Kind: StepKind.Remove } => Remove(project, step, policy, afterRemoval),
            { Kind: StepKind.Keep } when policy.IsExport => new StepResult(ExternalAction.Exported, step.Present.Revision),
            { Kind: StepKind.Keep } => new StepResult(ExternalAction.Unchanged, step.Present.Revision, step.Text),
            _ => new StepResult(ExternalAction.Skipped, step.Present.Revision, step.Text),
        };
    }

    private static ExternalAction NewCheckout(Policy policy) => policy.IsExport ? ExternalAction.Exported : ExternalAction.CheckedOut;

    private static List<string> Existing(string folder, IEnumerable<string> paths) =>
        [.. paths.Where(path => Path.Exists(RelativePath.Under(folder, path)))];

    /// <summary>Records a new checkout, and has <paramref name="commit"/> put it into its place.</summary>
    private static void RecordCreation(Wanted wanted, Policy policy, bool folderStays, IReadOnlyList<string> inside, Action commit)
    {
        if (wanted.IsMain)
        {
            commit();
            Recorder.Current?.CreatedMainProject(wanted.Folder);
            return;
        }

        using var entry = Recorder.Current?.Creating(wanted.Folder, folderStays, inside);
        commit();
        entry?.Confirm(policy.IsExport ? Occupant.PlainFiles : Occupant.Of(wanted.Scm, wanted.Url));
    }

    private Staging Stage(Wanted wanted)
    {
        if (!wanted.IsMain)
        {
            Recorder.Current?.Building(wanted.Folder);
        }

        return new Staging(wanted, run.Cancellation);
    }

    /// <summary>The result if another process has made the checkout while this one waited for its turn.</summary>
    private StepResult? DoneMeanwhile(Wanted wanted, Policy policy)
    {
        var isTaken = !policy.IsExport && ScmFolder.KindAt(wanted.Folder) is not null;
        var present = isTaken ? scms.Observe(wanted) : null;
        if (present is { Presence: Presence.Checkout } && Mismatch.Between(wanted, present) is null)
        {
            return new StepResult(ExternalAction.Unchanged, present.Revision, "another process has just checked it out");
        }

        return null;
    }

    /// <summary>A change that fails half-way may have moved the checkout too.</summary>
    private StepResult Recorded(Step step, Policy policy, Func<StepResult> move)
    {
        var mayHaveMoved = true;
        try
        {
            var result = move();
            var isIdle = result.Action is ExternalAction.Unchanged or ExternalAction.Skipped;

            // To leave a branch for the commit that it is at counts as unchanged.
            var mayLeaveBranch = step.Place.Revision is not null || policy.PointInTime is not null;
            mayHaveMoved = !isIdle || mayLeaveBranch || step.Kind == StepKind.Relocate;
            return result;
        }
        finally
        {
            if (mayHaveMoved)
            {
                scms.RecordMove(step.Place, step.Present);
            }
        }
    }

    private StepResult Create(Wanted wanted, Policy policy)
    {
        using var staging = Stage(wanted);
        if (DoneMeanwhile(wanted, policy) is { } done)
        {
            return done;
        }

        var revision = Build(wanted, staging, policy);
        if (staging.IsBuilt)
        {
            var folderStays = Directory.Exists(wanted.Folder);
            var inside = Existing(wanted.Folder, wanted.Inner);
            RecordCreation(wanted, policy, folderStays, inside, () => staging.Commit(replace: false, carried: []));
        }

        var isFrozen = wanted.Revision is not null && !wanted.IsMain;
        return new StepResult(NewCheckout(policy), revision, isFrozen ? "frozen" : wanted.Branch);
    }

    private StepResult Replace(Step step, Policy policy)
    {
        using var staging = Stage(step.Place);
        var wasFromElsewhere = Mismatch.Between(step.Place, step.Present) is { IsFromElsewhere: true };
        if (wasFromElsewhere && DoneMeanwhile(step.Place, policy) is { } done)
        {
            return done;
        }

        EnsureReplaceable(step, policy, asksServers: true);
        var revision = Build(step.Place with { ReplacesFiles = policy.Force }, staging, policy);
        if (staging.IsBuilt)
        {
            // Fetching took time, in which the user may have saved a file.
            EnsureReplaceable(step, policy, asksServers: false);
            var replacement = new CheckoutReplacement(scms, step, policy);
            var carried = replacement.FilesToCarry(staging);
            replacement.KeepPrivateIgnores(staging);
            var inside = Existing(step.Place.Folder, [.. step.Place.OthersInside, .. carried]);
            using var shelf = Shelving.Open(run, step.Place.Folder, policy.Force);
            void Commit() => Shelving.WarnOf(run, staging.Commit(replace: true, carried, shelf));
            RecordCreation(step.Place, policy, folderStays: false, inside, Commit);
        }

        return new StepResult(NewCheckout(policy), revision, "replaced");
    }

    private void EnsureReplaceable(Step step, Policy policy, bool asksServers)
    {
        new CheckoutReplacement(scms, step, policy).EnsureNothingIsTracked();
        EnsureNoWork(step, policy, step.Kept, asksServers);
    }

    private string? Build(Wanted wanted, Staging staging, Policy policy)
    {
        var revision = scms[wanted.Scm].Create(wanted, staging.Folder);
        new FolderChange(run, scms[wanted.Scm], wanted with { Folder = staging.Folder }).Fill();
        if (policy.IsExport)
        {
            ExportMark.Set(staging.Folder, wanted.Scm);
        }

        return revision;
    }

    /// <summary>A change that breaks off, as on a full disk, is cleared up at once where that is possible.</summary>
    private StepResult Move(Wanted wanted, Checkout present, Policy policy)
    {
        try
        {
            var scm = scms[wanted.Scm];
            return new FolderChange(run, scm, wanted).Around(present, () => scm.Move(wanted, present, policy.Move));
        }
        catch (ExternalsException)
        {
            TryToRecover(wanted.Folder);
            throw;
        }
    }

    private void TryToRecover(string folder)
    {
        try
        {
            scms.Recover(folder, () => true);
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            run.Reporter.Verbose($"{folder} is left for the next run to clear up: {error.Message}");
        }
    }

    private StepResult Relocate(Step step, Policy policy)
    {
        var wanted = step.Place;
        var addresses = scms[wanted.Scm].AddressSettings?.Read(wanted.Folder) ?? [];
        var isSameRepository = scms[wanted.Scm].TryRelocate(wanted, step.Present);
        if (isSameRepository)
        {
            var result = Recorded(step, policy, () => MoveAfterRelocating(wanted, addresses, policy));
            return result with { Action = ExternalAction.Switched, Detail = $"now from {wanted.Url}" };
        }

        if (wanted.IsMain)
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"{wanted.Url} is another repository than the main project's. Check the address."
            );
        }

        return Replace(step, policy);
    }

    /// <summary>An edit whose checkout cannot follow is not written, so its new address must not stay behind and take pushes.</summary>
    private StepResult MoveAfterRelocating(Wanted wanted, IReadOnlyList<AddressSetting> before, Policy policy)
    {
        try
        {
            return Move(wanted, scms.Observe(wanted, CheckoutDetails.Revisions), policy);
        }
        catch (ExternalsException) when (policy.IsQuiet && scms[wanted.Scm].AddressSettings is { } settings)
        {
            var now = settings.Read(wanted.Folder);
            foreach (var changed in now.Except(before))
            {
                if (before.Except(now).FirstOrDefault(old => old.Key == changed.Key) is { } old)
                {
                    settings.Replace(wanted.Folder, changed, old.Url);
                }
            }

            throw;
        }
    }

    private StepResult Rename(Project project, Step step, Policy policy)
    {
        var isFile = File.Exists(step.Place.Folder);
        var rename = new CheckoutRename(scms, step.Place, step.Destination);
        rename.EnsurePossible();
        if (isFile)
        {
            // An external that is a single file cannot be moved, so it is fetched anew.
            EnsureNoWork(step, policy, kept: [], asksServers: false);
            Shelving.TakeAway(run, step.Place.Folder, [], policy.Force);
        }
        else
        {
            Recorder.Current?.FinishSnapshotsIn(step.Place.Folder);
            using var entry = Recorder.Current?.Renaming(step.Place.Folder, step.Destination);
            rename.MoveFolder();
            entry?.Confirm();
            RemoveEmptyParents(project);
        }

        return new StepResult(ExternalAction.Switched, null);
    }

    /// <summary>Other externals inside the folder stay, and so do the files that a checkout around it tracks.</summary>
    private StepResult Remove(Project project, Step step, Policy policy, Action? afterRemoval)
    {
        // The user may have saved a file while the question was waiting.
        var tracked = scms.TrackedFromOutside(step.Place.Folder);
        EnsureNoWork(step, policy, tracked, asksServers: false);
        using (var shelf = Shelving.Open(run, step.Place.Folder, policy.Force))
        {
            string[] kept = [.. step.Place.OthersInside, .. step.Kept, .. tracked];
            Shelving.WarnOf(run, Staging.TakeAway(step.Place.Folder, kept, shelf, run.Cancellation, afterRemoval));
        }

        RemoveEmptyParents(project);
        var detail = tracked.Count > 0 ? "files deleted, but for those that the project tracks" : "files deleted";
        return new StepResult(ExternalAction.Removed, null, detail);
    }

    private void RemoveEmptyParents(Project project)
    {
        if (project.Definition is { } definition)
        {
            scms.RemoveEmptyParents(definition);
        }
    }

    private void EnsureNoWork(Step step, Policy policy, IReadOnlyList<string> kept, bool asksServers)
    {
        if (!policy.Force && step.IsGuarded)
        {
            var guard = new WorkGuard(scms) { AsksServers = asksServers, Kept = [.. step.Place.OthersInside, .. kept] };
            guard.EnsureNoWork(step.Place, step.Intent);
        }
    }
}

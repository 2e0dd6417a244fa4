using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>
/// The one place that creates, updates, replaces, renames and removes checkouts. It asks the user's leave, and looks for work both
/// before that and at the moment of the change.
/// </summary>
public sealed class StepApplier(Run run, Scms scms)
{
    /// <summary>Null when the user declines, as under -WhatIf.</summary>
    /// <param name="project">Whose folder the step is about.</param>
    /// <param name="step">What to do.</param>
    /// <param name="policy">Whether to ask, and whether work may go.</param>
    /// <param name="beforeRemoval">What is to happen only if a removal will.</param>
    public StepResult? Apply(Project project, Step step, Policy policy, Action? beforeRemoval = null)
    {
        if (step.Kind == StepKind.Remove)
        {
            EnsureNoWork(step, policy, scms.TrackedFromOutside(step.Place.Folder), asksServers: !run.Reporter.IsRehearsal);
        }

        var subject = step.Place.IsMain ? step.Place.Folder : project.Path;
        var isApproved = !step.ChangesSomething || policy.IsQuiet || run.Reporter.Approve(subject, step.Text);
        if (!isApproved)
        {
            return null;
        }

        return step switch
        {
            { Refusal: { } refusal } => throw refusal,
            { Kind: StepKind.Create } => Create(step.Place, policy),
            { Kind: StepKind.Move } => Move(step.Place, step.Present, policy),
            { Kind: StepKind.Relocate } => Relocate(step, policy),
            { Kind: StepKind.Replace } => Replace(step, policy),
            { Kind: StepKind.Rename } => Rename(project, step),
            { Kind: StepKind.Remove } => Remove(project, step, policy, beforeRemoval),
            { Kind: StepKind.Keep } when policy.IsExport => new StepResult(ExternalAction.Exported, step.Present.Revision),
            { Kind: StepKind.Keep } => new StepResult(ExternalAction.Unchanged, step.Present.Revision, step.Text),
            _ => new StepResult(ExternalAction.Skipped, step.Present.Revision, step.Text),
        };
    }

    private static ExternalAction NewCheckout(Policy policy) => policy.IsExport ? ExternalAction.Exported : ExternalAction.CheckedOut;

    private StepResult Create(Wanted wanted, Policy policy)
    {
        using var staging = new Staging(wanted, run.Cancellation);
        var isTaken = !policy.IsExport && ScmFolder.KindAt(wanted.Folder) is not null;
        var present = isTaken ? scms.Observe(wanted) : null;
        if (present is { Presence: Presence.Checkout } && Mismatch.Between(wanted, present) is null)
        {
            return new StepResult(ExternalAction.Unchanged, present.Revision, "another process has just checked it out");
        }

        var revision = Build(wanted, staging, policy);
        if (staging.IsBuilt)
        {
            staging.Commit(replace: false, carried: []);
        }

        var isFrozen = wanted.Revision is not null && !wanted.IsMain;
        return new StepResult(NewCheckout(policy), revision, isFrozen ? "frozen" : wanted.Branch);
    }

    private StepResult Replace(Step step, Policy policy)
    {
        var replacement = new CheckoutReplacement(scms, step, policy);
        replacement.EnsureNothingIsTracked();
        EnsureNoWork(step, policy, kept: [], asksServers: true);
        using var staging = new Staging(step.Place, run.Cancellation);
        var revision = Build(step.Place with { ReplacesFiles = policy.Force }, staging, policy);
        if (staging.IsBuilt)
        {
            // Fetching took time, in which the user may have saved a file.
            replacement.EnsureNothingIsTracked();
            EnsureNoWork(step, policy, kept: [], asksServers: false);
            WarnOf(staging.Commit(replace: true, replacement.FilesToCarry(staging)));
        }

        return new StepResult(NewCheckout(policy), revision, "replaced");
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
        var isSameRepository = scms[wanted.Scm].TryRelocate(wanted, step.Present);
        if (isSameRepository)
        {
            var result = Move(wanted, scms.Observe(wanted, CheckoutDetails.Revisions), policy);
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

    private StepResult Rename(Project project, Step step)
    {
        var isFile = File.Exists(step.Place.Folder);
        var rename = new CheckoutRename(scms, step.Place, step.Destination);
        rename.EnsurePossible();
        if (isFile)
        {
            // An external that is a single file cannot be moved, so it is fetched anew.
            new WorkGuard(scms).EnsureNoWork(step.Place, step.Intent);
            File.Delete(step.Place.Folder);
        }
        else
        {
            rename.MoveFolder();
            RemoveEmptyParents(project);
        }

        return new StepResult(ExternalAction.Switched, null);
    }

    /// <summary>Other externals inside the folder stay, and so do the files that a checkout around it tracks.</summary>
    private StepResult Remove(Project project, Step step, Policy policy, Action? beforeRemoval)
    {
        // The user may have saved a file while the question was waiting.
        var tracked = scms.TrackedFromOutside(step.Place.Folder);
        EnsureNoWork(step, policy, tracked, asksServers: false);
        beforeRemoval?.Invoke();
        WarnOf(Staging.TakeAway(step.Place.Folder, [.. step.Place.OthersInside, .. tracked], run.Cancellation));
        RemoveEmptyParents(project);
        var detail = tracked.Count > 0 ? "files deleted, but for those that the project tracks" : "files deleted";
        return new StepResult(ExternalAction.Removed, null, detail);
    }

    private void WarnOf(IReadOnlyList<string> leftovers)
    {
        foreach (var path in leftovers)
        {
            run.Reporter.Warn($"The old checkout is left in '{path}', most likely because a program has a file open. Delete it later.");
        }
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
        if (!policy.Force)
        {
            new WorkGuard(scms) { AsksServers = asksServers, Kept = kept }.EnsureNoWork(step.Place, step.Intent);
        }
    }
}

using Externals.Model;

namespace Externals.Sync;

/// <summary>Decides, from values alone, how to get from what a folder holds to what it should.</summary>
public static class Planner
{
    public static Plan PlanAll(IEnumerable<Wanted> places, IEnumerable<Checkout> checkouts, Policy policy) =>
        new(places.Zip(checkouts, (wanted, checkout) => Plan(wanted, checkout, policy)));

    public static Step Plan(Wanted wanted, Checkout checkout, Policy policy) =>
        Choose(wanted, checkout, policy) with { Present = checkout };

    public static Step Prune(Wanted place) =>
        new(StepKind.Remove, place, "Remove the checkout, which is no longer defined")
        {
            Intent = "It is no longer defined, but removing it",
        };

    public static Step Uninstall(Wanted place) =>
        new(StepKind.Remove, place, "Remove the definition and the files") { Intent = "Removing its files" };

    public static Step Disable(Wanted place) =>
        new(StepKind.Remove, place, "Disable, and remove the checkout") { Intent = "Removing its checkout" };

    /// <summary>For a checkout that stands where a submodule is to be.</summary>
    public static Step Vacate(Wanted place) =>
        new(StepKind.Remove, place, "Remove the checkout") { Intent = "Removing the checkout in its place" };

    public static Step Rename(Wanted place, string destination) =>
        new(StepKind.Rename, place, $"Move to {destination}") { Destination = destination, Intent = "Moving the file external" };

    private static Step Choose(Wanted wanted, Checkout checkout, Policy policy)
    {
        if (checkout.Presence == Presence.Missing)
        {
            return new(StepKind.Create, wanted, $"{(policy.IsExport ? "Export" : "Check out")} {Describe(wanted)}");
        }

        var mismatch = checkout.Presence == Presence.Checkout ? Mismatch.Between(wanted, checkout) : null;
        if (checkout.IsPendingExport && mismatch is null)
        {
            return new(StepKind.Keep, wanted, "");
        }

        if (checkout.Presence != Presence.Checkout || policy.IsExport)
        {
            return ForWhatCannotBeUpdated(wanted, checkout, mismatch, policy);
        }

        if (MayReplace(wanted, policy) && IsInTheWay(checkout, mismatch, policy))
        {
            return Replace(wanted, mismatch);
        }

        return mismatch is null ? ForMatching(wanted, checkout, policy) : ForMismatched(wanted, mismatch, policy);
    }

    /// <summary>Whether the checkout holds something of the user's that only a fresh one gets rid of.</summary>
    private static bool IsInTheWay(Checkout checkout, Mismatch? mismatch, Policy policy)
    {
        // Commits on a branch that is about to be left stay there, and trouble nobody.
        var hasEdits = checkout.Changes.Count > 0 || checkout.Unfinished is not null || (mismatch is null && checkout.Ahead > 0);
        return checkout.HasWorkInUnwantedFolders || (policy.DiscardsEdits && hasEdits);
    }

    /// <summary>Plain files, a broken checkout, or anything at all in an export.</summary>
    private static Step ForWhatCannotBeUpdated(Wanted wanted, Checkout checkout, Mismatch? mismatch, Policy policy)
    {
        if (MayReplace(wanted, policy))
        {
            return Replace(wanted, mismatch);
        }

        if (checkout.Problem is { } problem)
        {
            return new(StepKind.Refuse, wanted, "") { Refusal = problem };
        }

        if (policy.IsExport && !policy.NeedsVacancy && mismatch is null)
        {
            return new(StepKind.Skip, wanted, "already there; -Force replaces it");
        }

        var kind = checkout.Presence == Presence.Files ? "has files but is no checkout" : "is a checkout";
        return Occupied(wanted, mismatch?.Text ?? kind);
    }

    private static Step ForMatching(Wanted wanted, Checkout checkout, Policy policy)
    {
        var mustLeaveBranch = policy.Move.Detaches && checkout.Branch is not null;
        var isSettled = checkout is { IsAtRevision: true, IsWhole: true, IsPlain: true };
        var hasFolders = wanted.IsMain || SparseFolders.AreSame(wanted.Folders, checkout.Folders);
        if (wanted.Revision is not null && isSettled && hasFolders && !mustLeaveBranch)
        {
            return new(StepKind.Keep, wanted, "frozen");
        }

        return new(StepKind.Move, wanted, $"Update to {Describe(wanted)}");
    }

    private static Step ForMismatched(Wanted wanted, Mismatch mismatch, Policy policy)
    {
        if (mismatch.IsFromElsewhere && policy.NeedsVacancy && !MayReplace(wanted, policy))
        {
            return Occupied(wanted, mismatch.Text);
        }

        return mismatch.Kind switch
        {
            MismatchKind.Scm when wanted.IsMain => Occupied(wanted, mismatch.Text),
            MismatchKind.Scm => Replace(wanted, mismatch),
            MismatchKind.Repository => new(StepKind.Relocate, wanted, $"Re-point to, or replace with, {Describe(wanted)}")
            {
                Intent = Replace(wanted, mismatch).Intent,
            },
            MismatchKind.Branch when policy.Move.CreatesBranch && wanted.Scm.FolderAddresses() is not null =>
                new(StepKind.Move, wanted, $"Switch to {Describe(wanted)}, which is first committed to the server if it is new"),
            MismatchKind.Branch => new(StepKind.Move, wanted, $"Switch to {Describe(wanted)}"),
            _ => new(StepKind.Move, wanted, $"Update to {Describe(wanted)}"),
        };
    }

    private static bool MayReplace(Wanted wanted, Policy policy) => policy.Force && !wanted.IsMain;

    private static Step Replace(Wanted wanted, Mismatch? mismatch) =>
        new(StepKind.Replace, wanted, $"Replace with {Describe(wanted)}")
        {
            Intent = $"It {mismatch?.Text}, and replacing it with {wanted.Url}",
        };

    private static Step Occupied(Wanted wanted, string why)
    {
        var nextStep = wanted.IsMain ? "Choose an empty folder." : "Move it elsewhere, or pass -Force to replace it.";
        var refusal = new ExternalsException(ErrorId.DestinationOccupied, $"'{wanted.Folder}' {why}. {nextStep}");
        return new(StepKind.Refuse, wanted, "") { Refusal = refusal };
    }

    private static string Describe(Wanted wanted)
    {
        var text = wanted.Url ?? "what its repository has";
        if (wanted.Branch is { } branch && wanted.Scm.FolderAddresses() is null)
        {
            text += $", branch {branch}";
        }

        if (wanted.Folders.Count > 0)
        {
            text += $", {SparseFolders.Describe(wanted.Folders)}";
        }

        return wanted switch
        {
            { Revision: { } revision } => $"{text}, revision {Revisions.Brief(revision)}",
            { PointInTime: { } moment } => $"{text}, as of {moment.Instant:u}",
            _ => text,
        };
    }
}

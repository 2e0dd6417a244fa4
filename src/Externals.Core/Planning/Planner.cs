using Externals.Checkouts;
using Externals.Definitions;

namespace Externals.Planning;

public enum StepKind
{
    Create,

    /// <summary>Update or switch within the repository.</summary>
    Move,

    /// <summary>Follow the repository to its new address, or if it is another one, replace the checkout.</summary>
    Relocate,

    /// <summary>Delete what is there, if the <see cref="WorkGuard"/> or -Force allows, and check out afresh.</summary>
    Replace,

    Keep,

    /// <summary>Leave it as it is, although it is not known to match.</summary>
    Skip,

    Refuse,
}

/// <summary>What to do with one folder. The text is what -WhatIf prints, or the reason for doing nothing.</summary>
public sealed record Step(StepKind Kind, string Text, ExternalsException? Refusal = null)
{
    public bool ChangesSomething => Kind is not (StepKind.Keep or StepKind.Skip or StepKind.Refuse);
}

/// <summary>Decides, from values alone, how to get from what a folder holds to what it should.</summary>
public static class Planner
{
    public static Step Plan(Wanted wanted, Checkout checkout, Policy policy)
    {
        var mayReplace = policy.Force && !wanted.IsMain;
        if (checkout.Presence == Presence.Missing)
        {
            return new(StepKind.Create, $"{(policy.IsExport ? "Export" : "Check out")} {Describe(wanted)}");
        }

        var mismatch = checkout.Presence == Presence.Checkout ? Mismatch.Between(wanted, checkout) : null;
        var replace = new Step(StepKind.Replace, $"Replace with {Describe(wanted)}");
        if (checkout.IsPendingExport && mismatch is null)
        {
            return new(StepKind.Keep, "");
        }

        if (checkout.Presence != Presence.Checkout || policy.IsExport)
        {
            return mayReplace ? replace
                : checkout.Problem is { } problem ? new(StepKind.Refuse, "", problem)
                : policy.IsExport && !policy.NeedsVacancy && mismatch is null ? new(StepKind.Skip, "already there; -Force replaces it")
                : Occupied(
                    wanted,
                    mismatch?.Text ?? (checkout.Presence == Presence.Files ? "has files but is no checkout" : "is a checkout")
                );
        }

        var isForeign = mismatch?.Kind is MismatchKind.Scm or MismatchKind.Repository;
        if ((isForeign || (mismatch?.Kind == MismatchKind.Branch && checkout.Scm == Scm.Svn)) && policy.NeedsVacancy && !mayReplace)
        {
            return Occupied(wanted, mismatch!.Text);
        }

        if (isForeign)
        {
            return wanted.IsMain && mismatch!.Kind == MismatchKind.Scm ? Occupied(wanted, mismatch.Text)
                : mismatch!.Kind == MismatchKind.Scm ? replace
                : new(StepKind.Relocate, $"Re-point to, or replace with, {Describe(wanted)}");
        }

        var staysOnBranch = policy.Move.Detaches && checkout.Branch is not null;
        var isSettled = checkout is { IsAtRevision: true, IsWhole: true, IsPlain: true };
        return mismatch is null && wanted.Revision is not null && isSettled && !staysOnBranch
            ? new(StepKind.Keep, "frozen")
            : new(StepKind.Move, $"{(mismatch?.Kind == MismatchKind.Branch ? "Switch" : "Update")} to {Describe(wanted)}");
    }

    private static Step Occupied(Wanted wanted, string why) =>
        new(
            StepKind.Refuse,
            "",
            new ExternalsException(
                ErrorId.DestinationOccupied,
                $"'{wanted.Folder}' {why}. {(wanted.IsMain ? "Choose an empty folder." : "Move it elsewhere, or pass -Force to replace it.")}"
            )
        );

    private static string Describe(Wanted wanted) =>
        (wanted.Url ?? "what its repository has")
        + (wanted is { Scm: Scm.Git, Branch: { } branch } ? $", branch {branch}" : "")
        + (
            wanted.Revision is { } revision ? $", revision {Revisions.Brief(revision)}"
            : wanted.Moment is { } moment ? $", as of {moment.Instant:u}"
            : ""
        );
}

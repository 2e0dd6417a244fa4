using Externals.Model;

namespace Externals.Sync;

public enum StepKind
{
    /// <summary>Check out, or export, where there is nothing.</summary>
    Create,

    /// <summary>Update or switch within the repository.</summary>
    Move,

    /// <summary>Follow the repository to its new address, or if it is another one, replace the checkout.</summary>
    Relocate,

    /// <summary>Delete what is there, if the <see cref="WorkGuard"/> or -Force allows, and check out afresh.</summary>
    Replace,

    /// <summary>Give the folder another path, with all its work.</summary>
    Rename,

    /// <summary>Delete the checkout, if the <see cref="WorkGuard"/> or -Force allows.</summary>
    Remove,

    Keep,

    /// <summary>Leave it as it is, although it is not known to match.</summary>
    Skip,

    Refuse,
}

/// <summary>What to do with one folder. <see cref="Planner"/> makes steps, and <see cref="StepApplier"/> alone carries them out.</summary>
/// <param name="Kind">What to do.</param>
/// <param name="Place">The folder, and what it should hold.</param>
/// <param name="Text">What -WhatIf prints, or the reason for doing nothing.</param>
public sealed record Step(StepKind Kind, Wanted Place, string Text)
{
    /// <summary>What the folder held when the step was planned.</summary>
    public Checkout Present { get; init; } = new(Presence.Missing);

    /// <summary>The error, for <see cref="StepKind.Refuse"/>.</summary>
    public ExternalsException? Refusal { get; init; }

    /// <summary>The start of the sentence that refuses a step which would lose work.</summary>
    public string Intent { get; init; } = "";

    /// <summary>The new folder, for <see cref="StepKind.Rename"/>.</summary>
    public string Destination { get; init; } = "";

    /// <summary>Paths in the folder that stay when it is removed or replaced.</summary>
    public IReadOnlyList<string> Kept { get; init; } = [];

    /// <summary>False where the caller has looked for work itself, a moment ago.</summary>
    public bool IsGuarded { get; init; } = true;

    public bool ChangesSomething => Kind is not (StepKind.Keep or StepKind.Skip or StepKind.Refuse);
}

using Externals.Model;

namespace Externals.Providers;

/// <summary>What an SCM offers whose checkouts pin further checkouts by themselves. Every member covers all depths.</summary>
public interface ISubmodules
{
    /// <summary>Offline. Those that the user has turned off are left out.</summary>
    IReadOnlyList<Submodule> List(Wanted parent);

    /// <summary>Enough of a definition to name one in results and errors.</summary>
    Definition DefinitionAt(Project parent, string path);

    /// <summary>Takes each to the revision that its parent records. One that fails stops no other.</summary>
    IReadOnlyList<SubmoduleOutcome> Update(Wanted parent, SubmoduleOptions options);
}

/// <param name="Path">Relative to the checkout that was asked.</param>
/// <param name="Wanted">With the recorded revision.</param>
public sealed record Submodule(string Path, Wanted Wanted);

/// <param name="Path">Relative to the checkout that was asked.</param>
/// <param name="From">The revision that it was at.</param>
/// <param name="StepResult">Where it is now.</param>
/// <param name="Problem">Why it is not where its parent wants it.</param>
public sealed record SubmoduleOutcome(string Path, string? From, StepResult StepResult, ExternalsException? Problem = null)
{
    /// <summary>The branch that it was on, and that an undo returns to.</summary>
    public string? FromBranch { get; init; }
}

/// <param name="ParentWasAt">The parent's revision before this run; null for a new checkout.</param>
/// <param name="Force">Go on even where work is left behind.</param>
/// <param name="Prune">Remove a submodule that its parent has dropped even if it has ignored files.</param>
/// <param name="MapUrl">Gives the address to fetch from, for the one that is written.</param>
/// <param name="Approve">Asks leave, given a folder and what is to be done to it.</param>
/// <param name="Remove">Deletes the checkout in a folder, or fails if that would lose work.</param>
public sealed record SubmoduleOptions(
    string? ParentWasAt,
    bool Force,
    bool Prune,
    Func<string, string> MapUrl,
    Func<string, string, bool> Approve,
    Action<string> Remove
);

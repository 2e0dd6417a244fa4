using Externals.Model;

namespace Externals.Providers;

/// <summary>Lists the names that a user can give for a checkout, to complete them with Tab.</summary>
public interface INameLister
{
    /// <summary>What can be given as a branch.</summary>
    IReadOnlyList<string> Branches(Wanted wanted, Checkout checkout);

    /// <summary>The names that can be given as a revision.</summary>
    IReadOnlyList<string> Revisions(Wanted wanted);
}

using Externals.Model;

namespace Externals.Providers;

/// <summary>Freezing, for an SCM in which a revision alone does not say which files are meant, or a checkout can be partial.</summary>
public interface IPinner
{
    /// <summary>
    /// The definition rewritten to name exactly what is checked out, for everybody and for good.
    /// Null if the checkout is not from the place that the definition names.
    /// </summary>
    Definition? Pin(Definition definition, Wanted wanted, Checkout checkout);

    /// <summary>The replacements for a tag of the main project, with those added that freeze what its checkout leaves out.</summary>
    IReadOnlyList<Replacement> PinLeftOut(Project main, Checkout checkout, IReadOnlyList<Replacement> replacements);
}

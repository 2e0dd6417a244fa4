using Externals.Model;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Converts between manifest sections and one SCM's own kind of definition.</summary>
public interface IDefinitionConverter
{
    DefinitionKind Kind { get; }

    /// <summary>The definition as this kind says it. It fails with what this kind cannot say, and changes nothing.</summary>
    Definition ToOwnKind(TranslationRequest request);

    /// <summary>
    /// A definition of this kind as a manifest says it. It fails with what a manifest cannot say, and changes nothing.
    /// </summary>
    Definition ToManifest(TranslationRequest request);

    /// <summary>The new definition with what only a checkout can tell, just before it is written.</summary>
    Definition Complete(Definition written, Wanted place) => written;

    /// <summary>Makes the checkout one of this kind, once its definition is written.</summary>
    void Claim(Definition written) { }

    /// <summary>Frees the checkout from this kind, and in between has its definition removed.</summary>
    void Release(Definition old, Action removeDefinition) => removeDefinition();
}

/// <param name="Blank">The new definition, with its owner, path and SCM and nothing else.</param>
/// <param name="Old">The definition as it is.</param>
/// <param name="Checkout">What its folder holds.</param>
/// <param name="Layout">All the externals of the project.</param>
public sealed record TranslationRequest(Definition Blank, Definition Old, Checkout Checkout, Layout Layout)
{
    /// <summary>The new definition with the whole address, since each kind and project starts a relative one from elsewhere.</summary>
    public Definition WithWholeAddress() =>
        Blank with
        {
            Repository = (Old with { Scm = null, Branch = null }).Url ?? Old.Repository,
            Branch = Old.Branch,
            Revision = Old.Revision,
        };

    public static ExternalsException Refusal(string cause, string nextStep) =>
        new(ErrorId.NotSupported, $"{cause}, so the definition stays as it is. {nextStep}");
}

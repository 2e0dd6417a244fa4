namespace Externals.Model;

/// <summary>The conventions of every SCM and kind of definition. The host lists them once, and the core looks them up here.</summary>
public static class KnownConventions
{
    private static Lazy<IReadOnlyList<ScmConventions>> registered = new(() =>
        throw new InvalidOperationException("No SCM has been registered.")
    );

    public static IReadOnlyList<ScmConventions> OfScms => registered.Value;

    public static IEnumerable<SourceConventions> OfSources =>
        OfScms.Select(scm => scm.OwnDefinitions).OfType<SourceConventions>().Prepend(ManifestConventions.Instance);

    /// <summary>The list is made when it is first needed, so that importing the module loads no provider.</summary>
    public static void Register(Func<IReadOnlyList<ScmConventions>> list) => registered = new(list);

    public static ScmConventions Conventions(this Scm scm) => OfScms.First(conventions => conventions.Kind == scm);

    /// <summary>Null while the SCM is unknown.</summary>
    public static ScmConventions? Conventions(this Scm? scm) => scm?.Conventions();

    public static SourceConventions Conventions(this DefinitionKind kind) =>
        kind == DefinitionKind.Manifest ? ManifestConventions.Instance : OfSources.First(source => source.Kind == kind);

    /// <summary>Null for an SCM whose addresses name whole repositories, and while the SCM is unknown.</summary>
    public static IFolderAddresses? FolderAddresses(this Scm? scm) => scm.Conventions()?.FolderAddresses;
}

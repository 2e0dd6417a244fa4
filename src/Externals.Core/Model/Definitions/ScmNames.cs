namespace Externals.Model;

/// <summary>The SCMs as a manifest spells them.</summary>
public static class ScmNames
{
    public static string Of(Scm scm) => scm.Conventions().Names[0];

    public static Scm? Parse(string name) =>
        KnownConventions.OfScms.FirstOrDefault(scm => scm.Names.Contains(name, StringComparer.OrdinalIgnoreCase))?.Kind;
}

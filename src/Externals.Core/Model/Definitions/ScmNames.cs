namespace Externals.Model;

/// <summary>The SCMs as a manifest spells them.</summary>
public static class ScmNames
{
    public static string Of(Scm scm) => scm.ToString().ToLowerInvariant();

    public static Scm? Parse(string name) =>
        name.ToLowerInvariant() switch
        {
            "git" => Scm.Git,
            "svn" or "subversion" => Scm.Svn,
            _ => null,
        };
}

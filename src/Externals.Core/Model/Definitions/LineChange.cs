namespace Externals.Model;

/// <summary>One line of a file or property, before and after. The texts are exact, so they may hold a password.</summary>
public sealed record LineChange(int Line, string Before, string After, string Reason)
{
    public const string Repointed = "Repointed";

    /// <summary>The change as the user sees it, with passwords hidden.</summary>
    public ExternalChange ToChange(string definedIn, string? revision = null) =>
        new()
        {
            DefinedIn = definedIn,
            Revision = revision,
            Before = RepositoryUrl.Mask(Before),
            After = RepositoryUrl.Mask(After),
            Reason = Reason,
        };
}

using System.Text.RegularExpressions;

namespace Externals.Model;

/// <summary>What an options key with a suffix applies to.</summary>
public enum OptionUse
{
    Checkout,
    Export,
    Status,
    Update,
}

/// <summary>The <c>scm_opts</c>, <c>git_opts</c> and <c>svn_opts</c> that bear on one project, not yet checked.</summary>
public sealed partial class ScmOptions(ManifestSection? own, ManifestSection? main)
{
    public static ScmOptions None { get; } = new(null, null);

    /// <summary>Whether they are those of a project above, of which only some pass down to its <c>svn:externals</c>.</summary>
    public bool IsInherited { get; private init; }

    /// <summary>
    /// The words for one use, joined in ext's order; with <paramref name="general"/> false, only those of the keys with its suffix.
    /// </summary>
    public IReadOnlyList<string> For(Scm scm, OptionUse use, bool general = true)
    {
        var suffix = use switch
        {
            OptionUse.Checkout => "_co",
            OptionUse.Export => "_ex",
            OptionUse.Status => "_st",
            _ => "_up",
        };
        var named = ScmNames.Of(scm) + "_opts";
        (ManifestSection? Section, string Key)[] places =
        [
            (own, "scm_opts"),
            (ReferenceEquals(own, main) ? null : own, named),
            (main, named),
        ];
        return
        [
            .. places
                .SelectMany(place => new[] { place.Section?[place.Key + suffix], general ? place.Section?[place.Key] : null })
                .OfType<string>()
                .SelectMany(text => Word().Matches(text))
                .Select(word => string.Concat(word.Groups["part"].Captures.Select(part => part.Value))),
        ];
    }

    /// <summary>Whether the options ask to leave alone the externals that the project's own properties define.</summary>
    public bool IgnoresExternals(OptionUse use) =>
        !IsInherited && KnownConventions.OfScms.Any(scm => For(scm.Kind, use).Any(scm.SkipsOwnDefinitions));

    internal ScmOptions Inherited() => new(own, main) { IsInherited = true };

    [GeneratedRegex("""(?:"(?<part>[^"]*)"|'(?<part>[^']*)'|(?<part>[^\s"']+|["']))+""")]
    private static partial Regex Word();
}

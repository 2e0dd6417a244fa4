using System.Text.RegularExpressions;

namespace Externals.Model;

/// <summary>A Subversion URL cut at its branch.</summary>
/// <param name="Repository">What comes before the branch.</param>
/// <param name="Branch">Such as <c>trunk</c> or <c>branches/x</c>, unescaped.</param>
/// <param name="Rest">The path inside the branch, with its leading slash.</param>
public sealed partial record SvnLayout(string Repository, string Branch, string Rest)
{
    /// <summary>Cuts at <paramref name="repository"/> when the URL lies under it, else by the trunk, branches and tags convention; null if neither works.</summary>
    public static SvnLayout? Of(string url, string? repository = null)
    {
        if (repository is not null && SvnUrl.PathBelow(repository, url) is { Length: > 0 } branch)
        {
            return new SvnLayout(repository, branch, "");
        }

        return Convention().Match(url) is { Success: true } match
            ? new SvnLayout(match.Groups[1].Value, SvnUrl.Unescape(match.Groups["branch"].Value), match.Groups["rest"].Value)
            : null;
    }

    /// <summary>A canonical URL less the branch that it ends in; null if it does not.</summary>
    public static string? Without(string url, string branch)
    {
        var segments = branch.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
        var repository = segments.Aggregate(url, (above, _) => SvnUrl.Parent(above));
        return SvnUrl.Append(repository, string.Join('/', segments)) == url ? repository : null;
    }

    /// <summary>The same place on another branch; a relative URL stays relative.</summary>
    public string On(string branch) => $"{Repository}/{branch.Replace('\\', '/').Trim('/')}{Rest}";

    // The first such segment counts, since a folder of the sources may be named "tags" too.
    [GeneratedRegex("^(.*?[^/])/(?<branch>trunk|(branches|tags)/[^/]+)(?<rest>/.*)?$")]
    private static partial Regex Convention();
}

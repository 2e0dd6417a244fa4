using System.Text.RegularExpressions;
using Externals.Model;

namespace Externals.Svn;

/// <summary>Subversion's convention of <c>trunk</c>, <c>branches</c> and <c>tags</c>.</summary>
public sealed partial class SvnLayout : IFolderAddresses
{
    public static BranchedUrl? Of(string url, string? repository = null)
    {
        if (repository is not null && UrlPaths.PathBelow(repository, url) is { Length: > 0 } branch)
        {
            return new BranchedUrl(repository, branch, "");
        }

        return Convention().Match(url) is { Success: true } match
            ? new BranchedUrl(match.Groups[1].Value, UrlPaths.Unescape(match.Groups["branch"].Value), match.Groups["rest"].Value)
            : null;
    }

    public static string? Without(string url, string branch)
    {
        var segments = branch.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
        var repository = segments.Aggregate(url, (above, _) => UrlPaths.Parent(above));
        return UrlPaths.Append(repository, string.Join('/', segments)) == url ? repository : null;
    }

    public string? RootOf(Checkout checkout) => checkout.RepositoryRoot;

    public BranchedUrl? Split(string url, string? repository = null) => Of(url, repository);

    public string? WithoutBranch(string url, string branch) => Without(url, branch);

    public string FolderOfBranch(string name) => IsConventional(name.Split('/')[0]) ? name : "branches/" + name;

    /// <summary>The first of the conventional folders decides, so that a source folder called "tags" in a trunk is none.</summary>
    public bool IsInTag(string url, string? repositoryRoot)
    {
        var pathInRepository = repositoryRoot is null ? null : UrlPaths.PathBelow(repositoryRoot, url);
        var segments = (pathInRepository ?? RepositoryUrl.PathOf(url)).Split('/');
        return segments.FirstOrDefault(IsConventional) == "tags";
    }

    private static bool IsConventional(string segment) => segment is "trunk" or "branches" or "tags";

    // The first such segment counts, since a folder of the sources may be named "tags" too.
    [GeneratedRegex("^(.*?[^/])/(?<branch>trunk|(branches|tags)/[^/]+)(?<rest>/.*)?$")]
    private static partial Regex Convention();
}

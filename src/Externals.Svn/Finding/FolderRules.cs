using System.Text.RegularExpressions;
using Externals.Model;

namespace Externals.Svn.Finding;

internal enum Verdict
{
    Known,
    Included,
    Excluded,
    TooDeep,
    Enter,
}

/// <summary>Decides what becomes of each folder, by its URL.</summary>
internal sealed partial class FolderRules
{
    private const string DefaultInclude = "(?i)^((.*)/.+?|.*)/trunk$";
    private const string DefaultExclude = "(?i)^.*/(branch(es)?|tags?|releases?|vendor|bundles?|sandbox|build|dist)$";

    private readonly FindRequest request;
    private readonly PythonPattern include;
    private readonly PythonPattern exclude;
    private readonly PythonTemplate matched;
    private readonly PythonTemplate parent;
    private readonly HashSet<string> known = new(StringComparer.Ordinal);

    public FolderRules(FindRequest request)
    {
        this.request = request;
        include = new(request.Include ?? DefaultInclude);
        exclude = new(request.Exclude ?? DefaultExclude);

        // Somebody who gives a pattern without groups has not asked for the default templates to fail.
        var defaultMatched = include.GroupCount >= 1 ? @"\1" : "";
        var defaultParent = include.GroupCount >= 2 ? @"\2" : "";
        matched = new(request.MatchedTemplate ?? defaultMatched, include);
        parent = new(request.ParentTemplate ?? defaultParent, include);
    }

    /// <summary>Marks these URLs as known, and with them their projects, except for a project that has a known one inside it.</summary>
    public void Know(IEnumerable<string> urls)
    {
        var canonical = urls.Select(url => UrlPaths.Canonicalize(RepositoryUrl.WithoutPassword(url))).ToList();
        var matches = canonical.Select(url => include.Match(Spelled(url, request.Include))).Where(match => match.Success).ToList();
        IEnumerable<string> Expanded(PythonTemplate template) =>
            matches.Select(template.Expand).Select(text => (HasEscape(request.Include) ? UrlPaths.Unescape(text) : text).TrimEnd('/'));

        known.UnionWith(canonical.Select(UrlPaths.Unescape));
        known.UnionWith(Expanded(matched).Except(Expanded(parent)));
    }

    public Verdict Judge(string url, int depth)
    {
        if (known.Contains(UrlPaths.Unescape(url)))
        {
            return Verdict.Known;
        }

        if (include.Match(Spelled(url, request.Include)).Success)
        {
            return Verdict.Included;
        }

        if (exclude.Match(Spelled(url, request.Exclude)).Success)
        {
            return Verdict.Excluded;
        }

        return depth >= request.Depth ? Verdict.TooDeep : Verdict.Enter;
    }

    /// <summary>A pattern may say <c>my lib</c> or <c>my%20lib</c>, and sees the URL in the same spelling.</summary>
    private static string Spelled(string url, string? pattern) => HasEscape(pattern) ? url : UrlPaths.Unescape(url);

    private static bool HasEscape(string? pattern) => pattern is not null && UrlEscape().IsMatch(pattern);

    [GeneratedRegex("%[0-9A-Fa-f]{2}")]
    private static partial Regex UrlEscape();
}

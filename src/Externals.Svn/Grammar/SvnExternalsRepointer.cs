using Externals.Model;

namespace Externals.Svn;

/// <param name="Warnings">A sentence for each line that matched but had to be left.</param>
public sealed record RepointedValue(SvnExternalsValue Value, IReadOnlyList<LineChange> Changes, IReadOnlyList<string> Warnings);

/// <summary>Re-points the URLs in <c>svn:externals</c> values after a move, and makes those inside the repository relative.</summary>
public sealed class SvnExternalsRepointer
{
    public const string MadeRelative = "Relative";

    private const string AnyBase = "svn://host/folder";

    private readonly UrlRewrite? rewrite;
    private readonly UrlRewrite[] roots;

    /// <param name="rewrite">The move, if there is one.</param>
    /// <param name="repositoryRoots">The URLs of the repository that holds the values, before or after the move. What lies below one becomes <c>^/…</c>.</param>
    public SvnExternalsRepointer(UrlRewrite? rewrite, params IEnumerable<string> repositoryRoots)
    {
        this.rewrite = rewrite;
        roots =
        [
            .. from root in repositoryRoots
            from spelling in new[] { root, rewrite?.Apply(root) ?? root }.Distinct()
            orderby spelling.Length descending
            select MatcherOf(spelling),
        ];
    }

    /// <summary>Lines that Subversion cannot read stay as they are.</summary>
    public RepointedValue Apply(SvnExternalsValue value)
    {
        var reasons = new List<(int Line, string Reason)>();
        var warnings = new List<string>();
        var result = value.Edit(line =>
        {
            if (line.Entry is not { } entry)
            {
                return null;
            }

            var moved = rewrite?.Apply(entry.Url) ?? entry.Url;
            var url = Relative(moved) ?? moved;
            if (url == entry.Url)
            {
                return entry;
            }

            if (RelativeUrls.Resolve(url, AnyBase, AnyBase) is null)
            {
                warnings.Add(
                    $"'{LineSyntax.Shorten(line.Text)}' was left as it is, "
                        + $"because '{LineSyntax.Shorten(url)}' is not a Subversion URL."
                );
                return entry;
            }

            reasons.Add((line.Number, url == moved ? LineChange.Repointed : MadeRelative));
            return entry with { Url = url };
        });
        var changes = reasons.ConvertAll(change =>
            new LineChange(change.Line, value.Lines[change.Line - 1].Text, result.Lines[change.Line - 1].Text, change.Reason)
        );
        return new(result, [.. changes], warnings);
    }

    private static UrlRewrite MatcherOf(string root)
    {
        if (!UrlPaths.IsAbsolute(root))
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                $"'{root}' is not the URL of a repository's root. Give one such as https://host/svn/repo."
            );
        }

        return new UrlRewrite(root, root);
    }

    private string? Relative(string url)
    {
        var belowRoot = roots.Select(root => root.Rest(url)).FirstOrDefault(rest => rest is not null);
        if (belowRoot is not ['/', ..])
        {
            return null;
        }

        // The root itself has no relative form, since Subversion refuses a bare "^/".
        var segments = UrlPaths.Segments(UrlPaths.Unescape(belowRoot));
        return segments.Length == 0 || segments.Contains("..") ? null : "^" + belowRoot;
    }
}

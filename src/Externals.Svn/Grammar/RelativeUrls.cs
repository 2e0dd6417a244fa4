using Externals.Model;

namespace Externals.Svn;

/// <summary>The URLs of <c>svn:externals</c> that start with <c>^/</c>, <c>../</c>, <c>/</c> or <c>//</c>.</summary>
public static class RelativeUrls
{
    extension(Definition definition)
    {
        /// <summary>Whether it is a property's <c>../</c>, which leads elsewhere in a copy of the folder.</summary>
        public bool IsFolderRelative => definition.IsProperty && definition.Repository.StartsWith("../", StringComparison.Ordinal);

        /// <summary>Whether it is a <c>../</c> to a place in the project or its branch, which every copy of those has anew.</summary>
        public bool LeadsIntoOwnBranch
        {
            get
            {
                if (!definition.IsFolderRelative || definition is not { Url: { } url, FolderUrl: { } folderUrl })
                {
                    return false;
                }

                var top = SvnLayout.Of(folderUrl) is { } layout
                    ? UrlPaths.Append(layout.Repository, layout.Branch)
                    : SvnLayout.Without(folderUrl, definition.Folder);
                return top is not null && top != definition.RepositoryRoot && UrlPaths.PathBelow(top, url) is not null;
            }
        }

        /// <summary>The same external, written so that it means the same in a copy of its folder.</summary>
        public Definition Anchored() => definition.IsFolderRelative && definition.Url is { } url ? definition.At(url) : definition;

        /// <summary>The definition with another URL, written with <c>^/</c> where it is in the same repository.</summary>
        public Definition At(string url)
        {
            var path = definition.RepositoryRoot is { } root ? UrlPaths.PathBelow(root, url) : null;
            return definition with { Repository = string.IsNullOrEmpty(path) ? url : "^/" + UrlPaths.Escape(path) };
        }
    }

    /// <summary>The canonical URL that a definition means; null where Subversion fails, or a base that is needed is null.</summary>
    public static string? Resolve(string written, string? parentUrl, string? repositoryRoot)
    {
        if (UrlPaths.IsAbsolute(written))
        {
            return UrlPaths.Canonicalize(written);
        }

        var slashes = Math.Min(3, written.Length - written.AsSpan().TrimStart('/').Length);
        var segments = UrlPaths.Segments(written);
        return (slashes, segments) switch
        {
            (0, ["^", _, ..]) => UrlPaths.Walk(repositoryRoot, segments[1..]),
            (0, ["..", _, ..]) => UrlPaths.Walk(parentUrl, segments),
            _ when slashes == 0 || segments.Contains("..") => null,
            (1, _) => UrlPaths.OnServerOf(parentUrl ?? repositoryRoot, segments),
            _ => UrlPaths.WithSchemeOf(repositoryRoot ?? parentUrl, written[..slashes] + string.Join('/', segments)),
        };
    }
}

namespace Externals.Model;

/// <summary>Turns a repository as a manifest or a caller names it into what its SCM is given.</summary>
public static class Addresses
{
    /// <summary>An absolute address; for Subversion a canonical URL that includes the branch.</summary>
    /// <param name="repository">A URL, or a local path that may be relative.</param>
    /// <param name="scm">Null when it is not known yet.</param>
    /// <param name="branch">Only Subversion's is part of the address.</param>
    /// <param name="start">The folder or URL that a relative path starts from.</param>
    public static string Resolve(string repository, Scm? scm, string? branch, string start)
    {
        var url = Absolute(DriveUrl.Mend(repository), start);
        if (scm != Scm.Svn || !(RepositoryUrl.HasScheme(url) || Path.IsPathRooted(url)))
        {
            return url;
        }

        // file:////path is common in old manifests, and canonical form has three slashes.
        return SvnUrl.Append(
            RepositoryUrl.HasScheme(url) ? url : SvnUrl.FromPath(url),
            RelativePath.Normalize(branch ?? "").TrimStart('/')
        );
    }

    /// <summary>What to call a checkout of the repository: its last segment, before any trunk, branch or tag.</summary>
    public static string NameOf(string url, Scm? scm) =>
        RepositoryUrl.Name(scm == Scm.Svn && SvnLayout.Of(url.TrimEnd('/')) is { Rest: "" } layout ? layout.Repository : url);

    private static string Absolute(string repository, string start)
    {
        if (!RepositoryUrl.IsLocalPath(repository) || repository.StartsWith('-') || Path.IsPathRooted(repository))
        {
            return repository;
        }

        return RepositoryUrl.HasScheme(start)
            ? RepositoryUrl.Combine(start, repository)
            : Path.GetFullPath(repository.Replace('\\', '/'), start);
    }
}

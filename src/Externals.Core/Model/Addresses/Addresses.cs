namespace Externals.Model;

/// <summary>Turns a repository as a manifest or a caller names it into what its SCM is given.</summary>
public static class Addresses
{
    /// <summary>An absolute address, as the SCM spells it.</summary>
    /// <param name="repository">A URL, or a local path that may be relative.</param>
    /// <param name="scm">Null when it is not known yet.</param>
    /// <param name="branch">It is part of the address where branches are folders.</param>
    /// <param name="start">The folder or URL that a relative path starts from.</param>
    public static string Resolve(string repository, Scm? scm, string? branch, string start)
    {
        var url = Absolute(DriveUrl.Mend(repository), start);
        return scm.Conventions()?.AddressOf(url, branch) ?? url;
    }

    /// <summary>What to call a checkout of the repository: its last segment, before any trunk, branch or tag.</summary>
    public static string NameOf(string url, Scm? scm)
    {
        var parts = scm.FolderAddresses()?.Split(url.TrimEnd('/'));
        return RepositoryUrl.Name(parts is { Rest: "" } ? parts.Repository : url);
    }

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

namespace Externals.Model;

/// <summary>Tells a repository's SCM from its address, without the network.</summary>
public static class ScmDetection
{
    /// <summary>Null when only the server could tell.</summary>
    public static Scm? FromUrl(string url)
    {
        if (RepositoryUrl.LocalFolder(url) is { } folder && Path.IsPathRooted(folder) && FromDisk(folder) is { } found)
        {
            return found;
        }

        var scheme = RepositoryUrl.Scheme(url);
        var path = RepositoryUrl.PathOf(url).Trim('/', '\\');
        if (scheme.StartsWith("svn", StringComparison.Ordinal))
        {
            return Scm.Svn;
        }

        if (scheme == "git" || RepositoryUrl.UsesSsh(url) || Path.GetExtension(path).ToLowerInvariant() is ".git" or ".bundle")
        {
            return Scm.Git;
        }

        var saysSvn =
            RepositoryUrl.Host(url).StartsWith("svn.", StringComparison.Ordinal)
            || path.Split('/')[0].Contains("svn", StringComparison.OrdinalIgnoreCase);
        return saysSvn && scheme != "file" ? Scm.Svn : null;
    }

    private static bool IsBundle(string path)
    {
        const int SignatureLength = 15;
        try
        {
            if (!File.Exists(path) || new FileInfo(path).Length <= SignatureLength)
            {
                return false;
            }

            using var file = new BinaryReader(File.OpenRead(path));
            return file.ReadBytes(SignatureLength).AsSpan().EndsWith(" git bundle"u8);
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            return false;
        }
    }

    /// <summary>Null if no repository lies at the path.</summary>
    public static Scm? FromDisk(string path)
    {
        if (
            Path.Exists(Path.Join(path, ".git"))
            || (File.Exists(Path.Join(path, "HEAD")) && Directory.Exists(Path.Join(path, "objects")))
            || IsBundle(path)
        )
        {
            return Scm.Git;
        }

        // A Subversion URL goes on inside the repository.
        for (var folder = path; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (File.Exists(Path.Join(folder, "format")) && Directory.Exists(Path.Join(folder, "db")))
            {
                return Scm.Svn;
            }
        }

        return Directory.Exists(path.TrimEnd('/', '\\') + ".git") ? Scm.Git : null;
    }
}

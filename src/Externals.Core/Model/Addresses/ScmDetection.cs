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

        return MostLikely(scm => scm.RecognizeAddress(url));
    }

    /// <summary>Null if no repository lies at the path.</summary>
    public static Scm? FromDisk(string path) => MostLikely(scm => scm.RecognizeOnDisk(path));

    private static Scm? MostLikely(Func<ScmConventions, Likelihood> recognize)
    {
        Scm? best = null;
        var highest = Likelihood.None;
        foreach (var scm in KnownConventions.OfScms)
        {
            var likelihood = recognize(scm);
            if (likelihood > highest)
            {
                (best, highest) = (scm.Kind, likelihood);
            }
        }

        return best;
    }
}

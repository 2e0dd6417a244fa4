using Externals.Model;
using Externals.Platform;
using Externals.Svn.Client;

namespace Externals.Svn.Checkouts;

/// <summary>Finds where in a repository's history the wanted files are, for the working copy in one folder.</summary>
internal sealed class SvnLocations(Subversion svn, string folder)
{
    private string ReturnFile => Path.Join(folder, ".svn", "externals-return");

    public static SvnLocation Of(Wanted wanted, string url)
    {
        var peg = wanted.Peg ?? PegAt(wanted.PointInTime, url);
        return new SvnLocation(RepositoryUrl.WithoutPassword(url), peg, wanted.Revision);
    }

    /// <summary>Says what a missing path means for this definition.</summary>
    public static T Explained<T>(Wanted wanted, Func<T> request)
    {
        try
        {
            return request();
        }
        catch (ExternalsException error)
            when (error.Id == ErrorId.ScmFailed && error.Message.Contains("E195012", StringComparison.Ordinal) && !wanted.IsMain)
        {
            throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                $"It has local changes, and {wanted.Url} shares no history with it. Commit or revert them, or pass -Force.",
                error
            );
        }
        catch (ExternalsException error) when (error.Id == ErrorId.NotSupported && wanted.PropertyFolder is null)
        {
            throw error.Advise("Name a folder; only svn:externals (-Source SvnProperty) can pull in a single file.");
        }
        catch (ExternalsException error) when (IsMissingPath(error))
        {
            throw wanted switch
            {
                { Url: { } url } when Revisions.Number(url[(url.LastIndexOf('@') + 1)..]) is not null => error.Advise(
                    "A revision goes into -Revision, not behind an @."
                ),
                { Revision: null, PointInTime: { } moment } => new ExternalsException(
                    ErrorId.NotYetCreated,
                    $"It did not exist at {moment.Instant:u}. {error.Message}",
                    error
                ),
                { Revision: not null } => new ExternalsException(ErrorId.RevisionNotFound, error.Message, error),
                { Branch: not null } => new ExternalsException(ErrorId.BranchNotFound, error.Message, error),
                _ => error,
            };
        }
    }

    /// <summary>
    /// Runs a checkout, update or switch. The main project is named by today's URL, so where that did not exist yet its history is
    /// followed, and the way back is noted.
    /// </summary>
    public T Reach<T>(Wanted wanted, string url, Func<SvnLocation, T> fetch)
    {
        var location = Of(wanted, url);
        try
        {
            var result = fetch(location);
            if (wanted.IsMain && File.Exists(ReturnFile))
            {
                Folders.Delete(ReturnFile);
            }

            return result;
        }
        catch (ExternalsException error) when (wanted.IsMain && location.Peg is not null && IsMissingPath(error))
        {
            var result = fetch(new SvnLocation(location.Url, null, location.Peg));
            if (Directory.Exists(Path.GetDirectoryName(ReturnFile)))
            {
                var urlThen = svn.Local((client, call) => client.Info([folder], call))[0].Url;
                File.WriteAllLines(ReturnFile, [urlThen, location.Url]);
            }

            return result;
        }
    }

    /// <summary>The checkout's URL, or today's name for it if it is still where <see cref="Reach"/> left it.</summary>
    public string PresentUrl(Checkout checkout)
    {
        var lines = File.Exists(ReturnFile) ? File.ReadAllLines(ReturnFile) : [];
        if (lines is [var urlThen, var urlToday] && urlThen == checkout.Url)
        {
            return urlToday;
        }

        return checkout.RequireUrl();
    }

    /// <summary>A point in time is an exact revision in the repository that it was taken from, and a date in any other.</summary>
    private static string? PegAt(PointInTime? time, string url)
    {
        if (time is null)
        {
            return null;
        }

        var isSameRepository = time.Repository is { } root && UrlPaths.PathBelow(root, url) is not null;
        return isSameRepository ? time.Revision : SvnRevisions.At(time.Instant);
    }

    // E170013 is a repository that cannot be opened at all.
    private static bool IsMissingPath(ExternalsException error) =>
        error.Id == ErrorId.RepositoryNotFound && !error.Message.Contains("E170013", StringComparison.Ordinal);
}

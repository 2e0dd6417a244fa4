using Externals.Model;
using Externals.Svn.Client;

namespace Externals.Svn.Checkouts;

/// <summary>Finds when the revision of a working copy was made.</summary>
internal sealed class SvnRevisionTimes(Subversion svn)
{
    public PointInTime Of(Wanted wanted, Checkout checkout)
    {
        if (checkout is not { Url: { } url, RepositoryRoot: { } root } || Revisions.Number(checkout.Revision) is not { } revision)
        {
            throw new ExternalsException(ErrorId.NotCheckedOut, "It is not checked out. Run Update-Externals first.");
        }

        var log = svn.Remote(wanted.Url ?? url, (client, call) => LogOf(url, root, revision, client, call));
        if (log is [{ Date: { } date }])
        {
            return new PointInTime(date, root, checkout.Revision);
        }

        throw new ExternalsException(
            ErrorId.RevisionNotFound,
            $"Revision {revision} has no date that can be read. Use -AsOf instead of -Historical."
            );
    }

    private static IReadOnlyList<SvnLogEntry> LogOf(string url, string root, long revision, ISvnClient client, SvnCall call)
    {
        try
        {
            return client.Log(new SvnLocation(root), revision, revision, call);
        }
        catch (ExternalsException error) when (error.Id == ErrorId.AuthenticationFailed)
        {
            // Whoever may not read the root sees only the revisions that changed the project.
            var project = new SvnLocation(url, Revisions.Text(revision));
            var last = client.Info(project, call).LastChangedRevision;
            return client.Log(project, last, last, call);
        }
    }
}

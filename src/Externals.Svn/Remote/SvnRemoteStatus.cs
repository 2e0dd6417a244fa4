using Externals.Model;
using Externals.Svn.Checkouts;
using Externals.Svn.Client;

namespace Externals.Svn.Remote;

/// <summary>Compares a working copy with what its URL has on the server now.</summary>
internal sealed class SvnRemoteStatus(Subversion svn, Wanted wanted, Checkout checkout)
{
    private const string Tags = "tags";

    private readonly SvnServer server = SvnServer.For(svn, wanted, checkout.Url ?? "");

    public Checkout Compare() =>
        checkout with
        {
            Behind = Incoming((client, location, newest, oldest, call) => client.Log(location, newest, oldest, call)).Count,
            NewestTag = NewestTag(),
        };

    /// <summary>The commits that it lacks, the newest first.</summary>
    public IReadOnlyList<SvnLogMessage> IncomingMessages() =>
        Incoming((client, location, newest, oldest, call) => client.LogMessages(location, newest, oldest, call));

    private IReadOnlyList<T> Incoming<T>(Func<ISvnClient, SvnLocation, long, long, SvnCall, IReadOnlyList<T>> log)
    {
        var location = new SvnLocation(server.Url);
        var head = server.Ask((client, call) => client.Info(location, call));
        var oldest = PresentRevision() + 1;
        if (head.LastChangedRevision < oldest)
        {
            return [];
        }

        return server.Ask((client, call) => log(client, location, head.Revision, oldest, call));
    }

    /// <summary>
    /// After a commit only the committed files are at the new revision, and that commit is nothing to catch up with.
    /// </summary>
    private long PresentRevision()
    {
        var whole = new SvnObserver(svn).Observe([wanted], CheckoutDetails.Revisions | CheckoutDetails.Changes)[0];
        var isCurrent = whole is { IsWhole: false, IsFile: false } && new SvnTagger(svn).EqualsNewest(wanted, whole);
        return Revisions.Number(isCurrent ? whole.NewestRevision : checkout.Revision) ?? 0;
    }

    private string? NewestTag()
    {
        if (SvnLayout.Of(server.Url) is not { } layout || RelativePath.Below(Tags, layout.Branch) is not { } pinned)
        {
            return null;
        }

        return VersionTag.NewestAfter(pinned, SvnNameLister.FoldersIn(server, layout, Tags));
    }
}

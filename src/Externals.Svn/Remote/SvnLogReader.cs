using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Svn.Checkouts;
using Externals.Svn.Client;

namespace Externals.Svn.Remote;

/// <summary>Reads commits from the server, which alone has them.</summary>
internal sealed class SvnLogReader(Subversion svn) : ILogReader, IRepositoryLog
{
    private readonly Answers<SvnLocation, SvnInfo> nodes = new();

    public IReadOnlyList<LogEntry> Incoming(Wanted wanted, Checkout checkout) =>
        [.. new SvnRemoteStatus(svn, wanted, checkout).IncomingMessages().Select(EntryOf)];

    public IRepositoryLog OpenRepositories() => this;

    public Wanted Find(Wanted main, string revision)
    {
        var isRevision = Revisions.Pin(revision) is null || revision.StartsWith('{') || Revisions.Number(revision.TrimStart('r')) >= 0;
        if (!isRevision)
        {
            return FindTag(main, revision);
        }

        var number = Revisions.Pin(revision)?.TrimStart('r');
        return Exact(main, Describe(main, new SvnLocation(UrlOf(main), null, number)));
    }

    public Wanted Pin(Wanted external) =>
        Exact(external, SvnLocations.Explained(external, () => Describe(external, SvnLocations.Of(external, UrlOf(external)))));

    public PointInTime TimeOf(Wanted exact)
    {
        var node = Describe(exact, LocationOf(exact));
        var checkout = new Checkout(Presence.Checkout, Scm.Svn)
        {
            Url = node.Url,
            Details = new SvnCheckout(node.RepositoryRoot),
            Revision = exact.Revision,
        };
        return new SvnRevisionTimes(svn).Of(exact, checkout);
    }

    public IReadOnlyList<LogEntry>? Between(Wanted earlier, Wanted later)
    {
        var (start, end) = (Describe(earlier, LocationOf(earlier)), Describe(later, LocationOf(later)));
        if (start.Url == end.Url)
        {
            return end.Revision > start.Revision ? Messages(later, end.Revision, start.Revision + 1) : [];
        }

        // Of two tags, each is a copy. What was committed after the first was copied may have a lower number than that tag.
        var known = start.Uuid == end.Uuid ? AllRevisions(earlier, start.Revision) : [];
        var gained = AllRevisions(later, end.Revision);
        if (!gained.Overlaps(known))
        {
            return null;
        }

        gained.ExceptWith(known);
        var messages = gained.Count == 0 ? [] : Messages(later, gained.Max(), gained.Min());
        return [.. messages.Where(entry => gained.Contains(Revisions.Number(entry.Revision) ?? -1))];
    }

    public void Dispose()
    {
        // Nothing is kept on disk.
    }

    private static LogEntry EntryOf(SvnLogMessage entry) =>
        new(Revisions.Text(entry.Revision), entry.Author, entry.Date, entry.Message);

    private static string UrlOf(Wanted wanted) =>
        wanted.Url ?? throw new ExternalsException(ErrorId.UnresolvedUrl, "It has no URL to read a log from.");

    private static SvnLocation LocationOf(Wanted exact) => new(UrlOf(exact), exact.Revision);

    private static Wanted Exact(Wanted wanted, SvnInfo node) => At(wanted, node.Url, node.Revision);

    private static Wanted At(Wanted wanted, string url, long revision) =>
        wanted with
        {
            Url = url,
            Revision = Revisions.Text(revision),
            Details = new SvnWanted(Revisions.Text(revision), null),
            PointInTime = null,
        };

    /// <summary>A tag counts from its last change, which as a rule is when it was made.</summary>
    private Wanted FindTag(Wanted main, string name)
    {
        var layout =
            SvnLayout.Of(UrlOf(main))
            ?? throw new ExternalsException(
                ErrorId.RevisionNotFound,
                $"{main.Url} is under no trunk, branches or tags, so the tag '{name}' cannot be found. Give its revision number."
            );
        var branch = RelativePath.Normalize(name);
        var isPath = branch.Split('/')[0] is "trunk" or "branches" or "tags";
        var top = UrlPaths.Append(layout.Repository, isPath ? branch : $"tags/{branch}");
        try
        {
            return At(main, top + layout.Rest, Describe(main, new SvnLocation(top)).LastChangedRevision);
        }
        catch (ExternalsException error) when (error.Id == ErrorId.RepositoryNotFound)
        {
            throw new ExternalsException(ErrorId.RevisionNotFound, $"There is no {top}. Give a tag or a revision number.", error);
        }
    }

    private SvnInfo Describe(Wanted wanted, SvnLocation location) =>
        nodes.To(location, () => ServerOf(wanted).Ask((client, call) => client.Info(location, call)));

    private HashSet<long> AllRevisions(Wanted exact, long newest) =>
        [.. ServerOf(exact).Ask((client, call) => client.Log(LocationOf(exact), newest, 0, call)).Select(entry => entry.Revision)];

    private List<LogEntry> Messages(Wanted exact, long newest, long oldest) =>
        [.. ServerOf(exact).Ask((client, call) => client.LogMessages(LocationOf(exact), newest, oldest, call)).Select(EntryOf)];

    private SvnServer ServerOf(Wanted wanted) => SvnServer.For(svn, wanted, UrlOf(wanted));
}

using System.Collections.Concurrent;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Svn.Checkouts;
using Externals.Svn.Client;

namespace Externals.Svn.Remote;

/// <summary>Reads Subversion repositories. HEAD is looked up once for each, so that all of one run sees the same revision.</summary>
/// <param name="svn">The client.</param>
/// <param name="entriesAtOnce">A tree with more entries is read a subfolder at a time.</param>
public sealed class SvnReader(Subversion svn, int entriesAtOnce = 200_000) : IRepositoryReader
{
    private readonly Answers<SvnLocation, Origin> origins = new();
    private readonly Answers<(string Url, string? Revision, bool IsDeep), Snapshot> snapshots = new();
    private readonly Answers<SvnLocation, byte[]> contents = new();
    private readonly ConcurrentDictionary<string, Origin> repositories = new();
    private readonly ConcurrentDictionary<string, string> heads = new();
    private readonly ConcurrentQueue<Snapshot> wholeTrees = new();

    public Scm Kind => Scm.Svn;

    public Origin Describe(Wanted wanted)
    {
        var server = ServerOf(wanted);
        var location = new SvnLocation(wanted.RequireUrl(), wanted.Peg, wanted.Revision);
        return origins.To(location, () =>
        {
            var info = server.Ask((client, call) => client.Info(location, call));
            var revision = Revisions.Text(info.Revision);
            var origin = new Origin(Kind, info.Url, info.Kind, info.RepositoryRoot, revision) { Uuid = info.Uuid };
            repositories.TryAdd(origin.Repository, origin);
            if (location is { Peg: null, Revision: null })
            {
                heads.TryAdd(origin.Repository, revision);
            }

            return origin;
        });
    }

    /// <summary>As for svn, a working copy's own revision is the peg, so that an older one is found across a rename.</summary>
    public Wanted InHistoryOf(Wanted wanted, Checkout checkout, string? revision)
    {
        var pinned = Revisions.Pin(revision ?? checkout.Revision, Kind);
        return pinned is null ? wanted : wanted with { Revision = pinned, Details = new SvnWanted(checkout.Revision, null) };
    }

    public Snapshot Read(Wanted wanted, Reach reach)
    {
        var server = ServerOf(wanted);
        var origin = GuessOrigin(wanted) ?? Describe(wanted);
        return snapshots.To((origin.Url, origin.Revision, reach.IsDeep), () =>
        {
            var tree = new SvnLocation(origin.Url, origin.Revision);
            byte[] Content(string path)
            {
                var file = tree with { Url = UrlPaths.Append(tree.Url, path) };
                return contents.To(file, () => server.Ask((client, call) => client.Cat(file, call)));
            }

            if (PartOfKnown(origin, Content) is { } part)
            {
                return part;
            }

            var isDeep = reach.IsDeep && origin.Kind == ItemKind.Directory;
            var (entries, properties) = new SvnListing(server, entriesAtOnce).Read(tree, isDeep);

            // A file is listed just like a folder that holds one file of its own name.
            var mayBeFile =
                entries is [{ Kind: ItemKind.File } only]
                && origin.Url.EndsWith("/" + UrlPaths.Escape(only.Path), StringComparison.Ordinal);
            var kind = mayBeFile ? Describe(wanted).Kind : ItemKind.Directory;
            var snapshot = new Snapshot(origin with { Kind = kind }, [.. entries.Select(ItemOf)], Content)
            {
                Properties = kind == ItemKind.File ? [] : properties,
            };
            if (reach.IsDeep && kind == ItemKind.Directory)
            {
                wholeTrees.Enqueue(snapshot);
            }

            return snapshot;
        });
    }

    private static ExternalItem ItemOf(SvnEntry entry) =>
        new()
        {
            Path = entry.Path,
            Kind = entry.Kind,
            Size = entry.Size,
            Revision = entry.Revision < 0 ? null : Revisions.Text(entry.Revision),
            Author = entry.Author,
            Date = entry.Date?.UtcDateTime,
            LockOwner = entry.LockOwner,
        };

    private SvnServer ServerOf(Wanted wanted) =>
        new(svn, wanted.RequireUrl(), DefinitionOptions.For("info", wanted, OptionUse.Update, svn.Run));

    /// <summary>
    /// Saves the question for a place in a repository that is known, unless it is to be followed through history.
    /// It is taken for a folder.
    /// </summary>
    private Origin? GuessOrigin(Wanted wanted)
    {
        if (wanted.Revision != wanted.Peg)
        {
            return null;
        }

        var url = wanted.RequireUrl();
        var repository = repositories
            .Values.Where(known => UrlPaths.PathBelow(known.Repository, url) is not null)
            .MaxBy(known => known.Repository.Length);
        if (repository is null)
        {
            return null;
        }

        var peg = wanted.Peg ?? heads.GetValueOrDefault(repository.Repository);
        if (Revisions.Number(peg) is not { } revision)
        {
            return null;
        }

        return repository with { Url = url, Kind = ItemKind.Directory, Revision = Revisions.Text(revision) };
    }

    /// <summary>The snapshot of a place inside a tree that has been read whole; null if there is none.</summary>
    private Snapshot? PartOfKnown(Origin origin, Func<string, byte[]> content)
    {
        var candidates = wholeTrees.Where(whole =>
            whole.Origin.Repository == origin.Repository && whole.Origin.Revision == origin.Revision
        );
        foreach (var whole in candidates)
        {
            if (UrlPaths.PathBelow(whole.Origin.Url, origin.Url) is not { } path)
            {
                continue;
            }

            var top = whole.Entries.FirstOrDefault(entry => entry.Path == path);
            if (top is null)
            {
                continue;
            }

            bool IsInside(string other) => other.StartsWith(path + "/", StringComparison.Ordinal);
            string Rest(string other) => other[path.Length..].TrimStart('/');
            IEnumerable<ExternalItem> entries =
                top.Kind == ItemKind.File
                    ? [top with { Path = RelativePath.LastSegment(path) }]
                    : whole.Entries.Where(entry => IsInside(entry.Path)).Select(entry => entry with { Path = Rest(entry.Path) });
            return new Snapshot(origin with { Kind = top.Kind }, [.. entries], content)
            {
                Properties = whole
                    .Properties.Where(pair => pair.Key == path || IsInside(pair.Key))
                    .ToDictionary(pair => Rest(pair.Key), pair => pair.Value),
            };
        }

        return null;
    }
}

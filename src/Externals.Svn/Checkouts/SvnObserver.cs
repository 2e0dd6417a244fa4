using System.Globalization;
using Externals.Checkouts;
using Externals.Definitions;
using Externals.Files;
using Externals.Svn.Client;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>Describes working copies, offline. Those that svn must be asked about share one status.</summary>
internal sealed class SvnObserver(Subversion svn)
{
    public IReadOnlyList<Checkout> Observe(IReadOnlyList<Wanted> places, Look look)
    {
        // Options for status are checked where svn is asked.
        var quick = svn.Run.Map(
            places,
            place =>
                place.Options.For(Scm.Svn, OptionUse.Status, general: false).Count > 0 ? null : QuickLook.Describe(place.Folder, look),
            Environment.ProcessorCount
        );
        var asked = new Queue<Checkout>(AskSvn([.. places.Where((_, index) => quick[index] is null)], look));
        return [.. places.Zip(quick, (place, checkout) => checkout is null ? asked.Dequeue() : WithVerdict(place, checkout))];
    }

    private IReadOnlyList<Checkout> AskSvn(IReadOnlyList<Wanted> places, Look look)
    {
        try
        {
            var folders = places.Select(place => place.Folder).Where(Directory.Exists).Distinct(RelativePath.Comparer).ToList();
            var (identities, statuses) = (Identify(folders), StatusesOf(look == Look.Identity ? [] : folders));
            return
            [
                .. places.Select(place =>
                    WithVerdict(
                        place,
                        !Directory.Exists(place.Folder)
                            ? FileExternals.Observe(place.Folder, place.PropertyFolder!)
                            : Describe(place, identities.GetValueOrDefault(place.Folder), [.. statuses[place.Folder]], look)
                    )
                ),
            ];
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            return places.Count == 1 ? [Checkout.Unreadable(Scm.Svn, error)] : [.. places.SelectMany(place => AskSvn([place], look))];
        }
    }

    /// <summary>With the file externals, which go down with the working copy that holds them.</summary>
    public Work FindWork(Wanted place)
    {
        var checkout = AskSvn([place with { Options = ScmOptions.None }], Look.Changes)[0];
        if (checkout.IsFile)
        {
            return new Work([.. checkout.Changes.Select(change => new FileChange(Path.GetFileName(place.Folder), change.Kind))]);
        }

        var files = checkout.Problem is not null
            ? []
            : FileExternalsIn(place.Folder)
                .SelectMany(file =>
                    FileExternals
                        .Observe(file, place.Folder)
                        .Changes.Select(change => new FileChange(RelativePath.Between(place.Folder, file), change.Kind))
                );
        return new Work([.. checkout.Problem is null ? checkout.Changes : throw checkout.Problem, .. files]);
    }

    private static List<string> FileExternalsIn(string folder) =>
        [
            .. WorkingCopyDatabase
                .With(folder, database => database.ReadExternals())
                .Where(record => record.IsFile)
                .Select(record => record.Path),
        ];

    /// <summary>From the database, because svn's status leaves out the nodes that are absent, such as one whose deletion was the last commit.</summary>
    private static (long Oldest, long Newest) RevisionRange(string folder) =>
        WorkingCopyDatabase.With(folder, database => database.Query(
                """
                SELECT coalesce(min(revision), -1), coalesce(max(revision), -1) FROM nodes
                WHERE op_depth = 0 AND file_external IS NULL AND presence IN ('normal', 'incomplete', 'not-present')
                    AND ($1 = '' OR local_relpath = $1 OR substr(local_relpath, 1, length($1) + 1) = $1 || '/')
                """,
                row => (row.GetInt64(0), row.GetInt64(1)),
                database.Relative(folder)
            )[0]);

    private static Checkout WithVerdict(Wanted place, Checkout checkout)
    {
        var isAtRevision = Revisions.Number(place.Revision) is null
            ? (bool?)null
            : checkout.Revision == place.Revision && (checkout.NewestRevision ?? checkout.Revision) == place.Revision;

        // "-r3 URL@7" lies wherever URL was in revision 3, which only the record of its last update can tell offline.
        var isRenamed =
            isAtRevision == true
            && place.PropertyFolder is not null
            && place.Peg != place.Revision
            && checkout.Url != place.Url
            && WorkingCopyDatabase
                .With(place.PropertyFolder, database => database.ReadExternals())
                .Exists(record =>
                    record with
                    {
                        IsFile = false,
                    } == ExternalRecord.Of(place.Folder, place.PropertyFolder, place.Url!, place.Revision, place.Peg)
                );
        return checkout with { IsAtRevision = isAtRevision, Url = isRenamed ? place.Url : checkout.Url };
    }

    /// <summary>svn calls a folder that merely leads to an external an external too, and says nothing of other files in it.</summary>
    private static IEnumerable<string> Strays(string folder, Lazy<List<string>> fileExternals) =>
        ScmFolder.KindAt(folder) is not null || !Directory.Exists(folder)
            ? []
            : new DirectoryInfo(folder)
                .EnumerateFileSystemInfos("*", Folders.Everything)
                .SelectMany(entry =>
                    entry is DirectoryInfo && !Folders.IsLink(entry) ? Strays(entry.FullName, fileExternals)
                    : fileExternals.Value.Contains(entry.FullName) ? []
                    : [entry.FullName]
                );

    private static ChangeKind? KindOf(SvnItemState state) =>
        state switch
        {
            SvnItemState.Normal or SvnItemState.External or SvnItemState.Incomplete => null,
            SvnItemState.Added => ChangeKind.Added,
            SvnItemState.Deleted or SvnItemState.Missing => ChangeKind.Deleted,
            SvnItemState.Unversioned => ChangeKind.Untracked,
            SvnItemState.Conflicted => ChangeKind.Conflicted,
            _ => ChangeKind.Modified,
        };

    private Checkout Describe(Wanted place, Checkout? identity, List<SvnStatus> items, Look look)
    {
        if (identity is null)
        {
            return Checkout.Unreadable(
                Scm.Svn,
                new ExternalsException(
                    ErrorId.NotCheckedOut,
                    "Subversion cannot read it as a working copy. Run 'svn info' there to see why."
                )
            );
        }

        var own = items.Where(item => !item.IsFileExternal).ToList();
        var fileExternals = new Lazy<List<string>>(() => FileExternalsIn(place.Folder));
        var hidesUntracked = look.HasFlag(Look.Changes) && DefinitionOptions.HidesUnversioned(place, svn.Run);
        var changes = own.SelectMany(item =>
                item.State == SvnItemState.External
                    ? Strays(item.Path, fileExternals).Select(file => (Path: file, Kind: (ChangeKind?)ChangeKind.Untracked))
                    : [(item.Path, KindOf(item.State))]
            )
            .Where(change => change.Kind is not null && !(hidesUntracked && change.Kind == ChangeKind.Untracked));
        var revision = long.Parse(identity.Revision!, CultureInfo.InvariantCulture);
        var (oldest, newest) = look.HasFlag(Look.Revisions) ? RevisionRange(place.Folder) : (revision, revision);
        return identity with
        {
            NewestRevision = look.HasFlag(Look.Revisions) ? Revisions.Text(Math.Max(newest, revision)) : null,
            IsWhole =
                oldest == newest
                && !own.Exists(item =>
                    item.IsSwitched || item.IsLocked || item.State is SvnItemState.Missing or SvnItemState.Incomplete
                ),
            Changes =
            [
                .. changes.Select(change => new FileChange(RelativePath.Between(place.Folder, change.Path), change.Kind!.Value)),
            ],
        };
    }

    /// <summary>Where each folder is from; one that is not versioned is left out.</summary>
    private Dictionary<string, Checkout?> Identify(List<string> folders)
    {
        var found = folders.ToDictionary(folder => folder, folder => QuickLook.Describe(folder, Look.Identity), RelativePath.Comparer);
        foreach (var info in svn.Describe([.. folders.Where(folder => found[folder] is null)]).Values)
        {
            found[info.Path!] = new Checkout(Presence.Checkout, Scm.Svn)
            {
                Url = info.Url,
                RepositoryRoot = info.RepositoryRoot,
                Revision = Revisions.Text(info.Revision),
            };
        }

        return found;
    }

    private ILookup<string, SvnStatus> StatusesOf(List<string> folders)
    {
        var statuses = folders.Count == 0 ? [] : svn.Local((client, call) => client.Status(folders, all: false, call));

        // An inner working copy's own folder also appears in the outer one's status, as unversioned or external.
        var tops = folders.ToHashSet(RelativePath.Comparer);
        string TopOf(SvnStatus item)
        {
            var folder = item.State is SvnItemState.Unversioned or SvnItemState.External or SvnItemState.Obstructed
                ? Path.GetDirectoryName(item.Path)
                : item.Path;
            while (folder is not null && !tops.Contains(folder))
            {
                folder = Path.GetDirectoryName(folder);
            }

            return folder ?? "";
        }

        return statuses.ToLookup(TopOf, RelativePath.Comparer);
    }
}

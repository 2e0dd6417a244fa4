using System.Globalization;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Svn.Client;
using Externals.Svn.FileExternals;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>Describes working copies, offline. Those that svn must be asked about share one status.</summary>
internal sealed class SvnObserver(Subversion svn)
{
    public IReadOnlyList<Checkout> Observe(IReadOnlyList<Wanted> places, CheckoutDetails details)
    {
        var unseen = details == CheckoutDetails.Revisions ? LeftToUpdate(places) : new Checkout?[places.Count];
        Checkout? Answer(int index) => unseen[index] ?? QuickAnswer(places[index], details);
        var quick = svn.Run.Map([.. Enumerable.Range(0, places.Count)], Answer, Environment.ProcessorCount);
        var doubtful = places.Where((_, index) => quick[index] is null).ToList();
        var answers = AskSvn(doubtful, details);

        // A working copy with a quick answer has no file external.
        if (details.HasFlag(CheckoutDetails.Changes))
        {
            var pairs = doubtful.Zip(answers).ToList();
            answers = svn.Run.Map(pairs, pair => WithEditedOrphans(pair.First, pair.Second), Environment.ProcessorCount);
        }

        var asked = new Queue<Checkout>(answers);
        return [.. places.Zip(quick, (place, checkout) => WithVerdict(place, checkout ?? asked.Dequeue()))];
    }

    /// <summary>
    /// An edited file external that is no longer defined has no status of its own. To the working copy that holds it, it is an
    /// untracked file, since no commit of that takes it along.
    /// </summary>
    private Checkout WithEditedOrphans(Wanted place, Checkout checkout)
    {
        if (checkout is not { Presence: Presence.Checkout, IsFile: false })
        {
            return checkout;
        }

        try
        {
            var observer = new FileExternalObserver(svn);
            var edited = WorkingCopyDatabase
                .With(place.Folder, database => database.FileExternalsIn(place.Folder))
                .Select(file => RelativePath.Between(place.Folder, file))
                .Except(place.Inner, RelativePath.Comparer)
                .Where(path => observer.Observe(RelativePath.Under(place.Folder, path), place.Folder).Changes.Count > 0)
                .Select(path => new FileChange(path, ChangeKind.Untracked));
            return checkout with { Changes = [.. checkout.Changes, .. edited] };
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            return Checkout.Unreadable(Scm.Svn, error);
        }
    }

    private static Checkout? QuickAnswer(Wanted place, CheckoutDetails details)
    {
        try
        {
            // Options for status are checked where svn is asked.
            var hasOptions = place.Options.For(Scm.Svn, OptionUse.Status, general: false).Count > 0;
            if (hasOptions)
            {
                return null;
            }

            var isLongWalk = details != CheckoutDetails.Identity && QuickLook.IsLarge(place.Folder);
            return isLongWalk ? null : QuickLook.Describe(place.Folder, details);
        }
        catch (ExternalsException error)
        {
            return Checkout.Unreadable(Scm.Svn, error);
        }
    }

    /// <summary>
    /// Before the update of a floating working copy, a walk through its files can at best spare <c>svn update</c>. That does not pay
    /// for a large one, where the update is little more than the same walk, nor for a repository's only one, which is updated in any
    /// case. These are called not plain without a look. The others get null.
    /// </summary>
    private Checkout?[] LeftToUpdate(IReadOnlyList<Wanted> places)
    {
        var floating = svn.Run.Map(places, IdentifyIfFloating, Environment.ProcessorCount);
        var byRepository = floating.OfType<Checkout>().ToLookup(checkout => checkout.RepositoryRoot);

        // The repository of a property's external is often that of the main project, which has been asked already.
        bool IsWalkUseless(Wanted place, Checkout checkout) =>
            QuickLook.IsLarge(place.Folder) || (place.PropertyFolder is null && byRepository[checkout.RepositoryRoot].Count() == 1);
        Checkout? Unseen(Wanted place, Checkout? checkout) =>
            checkout is not null && IsWalkUseless(place, checkout) ? checkout with { IsPlain = false } : null;
        return [.. places.Zip(floating, Unseen)];
    }

    private static Checkout? IdentifyIfFloating(Wanted place)
    {
        var isCandidate = place.Revision is null && (place.PropertyFolder is null || QuickLook.IsLarge(place.Folder));
        var checkout = isCandidate ? QuickAnswer(place, CheckoutDetails.Identity) : null;
        return checkout is { Presence: Presence.Checkout } && checkout.Url == place.Url ? checkout : null;
    }

    private IReadOnlyList<Checkout> AskSvn(IReadOnlyList<Wanted> places, CheckoutDetails details)
    {
        try
        {
            var folders = places.Select(place => place.Folder).Where(Directory.Exists).Distinct(RelativePath.Comparer).ToList();
            var (identities, statuses) = (Identify(folders), StatusesOf(details == CheckoutDetails.Identity ? [] : folders));
            return
            [
                .. places.Select(place =>
                    Directory.Exists(place.Folder)
                        ? Describe(place, identities.GetValueOrDefault(place.Folder), [.. statuses[place.Folder]], details)
                        : new FileExternalObserver(svn).Observe(place.Folder, place.PropertyFolder ?? place.Folder)
                ),
            ];
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            return places.Count == 1
                ? [Checkout.Unreadable(Scm.Svn, error)]
                : [.. places.SelectMany(place => AskSvn([place], details))];
        }
    }

    /// <summary>With the file externals, which go down with the working copy that holds them.</summary>
    public Work FindWork(Wanted place)
    {
        var checkout = AskSvn([place with { Options = ScmOptions.None }], CheckoutDetails.Changes)[0];
        if (checkout.IsFile)
        {
            return new Work([.. checkout.Changes.Select(change => new FileChange(Path.GetFileName(place.Folder), change.Kind))]);
        }

        if (checkout.Problem is not null)
        {
            throw checkout.Problem;
        }

        var files = new FileExternalObserver(svn)
            .ChangedIn(place.Folder)
            .Select(changed => new FileChange(RelativePath.Between(place.Folder, changed.File), changed.Kind));
        return new Work([.. checkout.Changes, .. files], Other: HasShelves(place.Folder) ? ["shelved changes"] : null);
    }

    /// <summary>Subversion 1.10 keeps shelves in one folder, and later versions in another.</summary>
    private static bool HasShelves(string folder)
    {
        string[] stores = [Path.Join(folder, ".svn", "shelves"), Path.Join(folder, ".svn", "experimental", "shelves")];
        return stores.Where(Directory.Exists).Any(store => Directory.EnumerateFiles(store, "*", SearchOption.AllDirectories).Any());
    }

    /// <summary>Says how a checkout stands to its definition.</summary>
    private Checkout WithVerdict(Wanted place, Checkout checkout)
    {
        if (checkout.Presence != Presence.Checkout)
        {
            return checkout;
        }

        var isAtRevision = checkout.Revision == place.Revision && (checkout.NewestRevision ?? checkout.Revision) == place.Revision;

        // Without a peg of its own, a frozen URL is looked up in HEAD and may lead elsewhere after any commit.
        var mayHaveMoved = Resolutions.IsFollowed(place) && place.Peg is null;
        checkout = checkout with
        {
            IsAtRevision = Revisions.Number(place.Revision) is null ? null : isAtRevision,
            IsPlain = checkout.IsPlain && !DefinitionOptions.MaySteerUpdate(place) && !mayHaveMoved,
        };
        if (place.Url is null || checkout.Url == place.Url)
        {
            return checkout;
        }

        var resolutions = new Resolutions(svn, place, checkout.IsFile ? place.PropertyFolder ?? place.Folder : place.Folder);
        return resolutions.LeadsTo(checkout) ? checkout with { Url = place.Url } : checkout;
    }

    /// <summary>svn calls a folder that merely leads to an external an external too, and says nothing of other files in it.</summary>
    private static IEnumerable<string> Strays(string folder, Lazy<List<string>> fileExternals)
    {
        if (ScmFolder.KindAt(folder) is not null || !Directory.Exists(folder))
        {
            return [];
        }

        IEnumerable<string> StraysAt(FileSystemInfo entry)
        {
            if (entry is DirectoryInfo && !Folders.IsLink(entry))
            {
                return Strays(entry.FullName, fileExternals);
            }

            return fileExternals.Value.Contains(entry.FullName) ? [] : [entry.FullName];
        }

        return new DirectoryInfo(folder).EnumerateFileSystemInfos("*", Folders.Everything).SelectMany(StraysAt);
    }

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

    private Checkout Describe(Wanted place, Checkout? identity, List<SvnStatus> items, CheckoutDetails details)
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
        var fileExternals = new Lazy<List<string>>(() =>
            WorkingCopyDatabase.With(place.Folder, database => database.FileExternalsIn(place.Folder))
        );
        var hidesUntracked = details.HasFlag(CheckoutDetails.Changes) && DefinitionOptions.HidesUnversioned(place, svn.Run);
        var changes = own.SelectMany(item =>
                item.State == SvnItemState.External
                    ? Strays(item.Path, fileExternals).Select(file => (Path: file, Kind: (ChangeKind?)ChangeKind.Untracked))
                    : [(item.Path, KindOf(item.State))]
            )
            .Where(change => change.Kind is not null && !(hidesUntracked && change.Kind == ChangeKind.Untracked));
        var revision = long.Parse(identity.Revision!, CultureInfo.InvariantCulture);
        var ((oldest, newest), isPlain) = details.HasFlag(CheckoutDetails.Revisions)
            ? WorkingCopyDatabase.With(place.Folder, database =>
                (database.RevisionRange(place.Folder), database.IsPlain(place.Folder))
            )
            : ((revision, revision), true);
        var newestRevision = details.HasFlag(CheckoutDetails.Revisions) ? Revisions.Text(Math.Max(newest, revision)) : null;
        return identity with
        {
            Details = new SvnCheckout(identity.RepositoryRoot, newestRevision),
            IsPlain = isPlain,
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
        var found = folders.ToDictionary(
            folder => folder,
            folder => QuickLook.Describe(folder, CheckoutDetails.Identity),
            RelativePath.Comparer
        );
        foreach (var info in svn.Describe([.. folders.Where(folder => found[folder] is null)]).Values)
        {
            found[info.Path!] = new Checkout(Presence.Checkout, Scm.Svn)
            {
                Url = info.Url,
                Details = new SvnCheckout(info.RepositoryRoot),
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

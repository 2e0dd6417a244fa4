using Externals.Definitions;
using Externals.Files;
using Externals.Running;
using Externals.Urls;

namespace Externals.Checkouts;

/// <summary>The SCMs, and the questions whose answer decides which of them to turn to.</summary>
public sealed class Scms(Run run, Network network, IReadOnlyList<IScm> all)
{
    public IScm this[Scm? kind] => all.First(scm => scm.Kind == kind);

    /// <summary>Marks an address as named by the caller or the main project, so that the caller's credential may go to its host.</summary>
    public void Trust(string url) => network.Trust(url);

    /// <summary>The SCM of a repository, from its address or else from its server.</summary>
    public Scm Detect(string url)
    {
        SafeValues.Check(url, null, null, run.TrustOptions);
        if (ScmDetection.FromUrl(url) is { } evident)
        {
            return evident;
        }

        if (RepositoryUrl.LocalFolder(url) is { } folder && !Path.Exists(folder))
        {
            throw new ExternalsException(ErrorId.RepositoryNotFound, $"There is no repository at '{url}'. Check the path.");
        }

        var failures = new List<ExternalsException>();
        foreach (var scm in all)
        {
            try
            {
                scm.Probe(url);
                return scm.Kind;
            }
            catch (ExternalsException error)
                when (error.Id is ErrorId.RepositoryNotFound or ErrorId.ScmFailed or ErrorId.ScmNotInstalled)
            {
                failures.Add(error.About($"{scm.Kind}"));
            }
        }

        throw new ExternalsException(
            ErrorId.UnknownScm,
            $"'{url}' answers as neither git nor Subversion. {string.Join(" ", failures.Select(f => f.Message))} Check the address, or name the SCM."
        );
    }

    public Checkout Observe(Wanted place, Look look = Look.Identity) => Observe([place], look)[0];

    /// <summary>What each folder holds, in the same order. Each SCM gets its share in one call, and they work side by side.</summary>
    public IReadOnlyList<Checkout> Observe(IReadOnlyList<Wanted> places, Look look)
    {
        var found = places.Select(Glance).ToArray();
        var planted = Planted([.. places.Where((_, index) => found[index].Scm == Scm.Git).Select(place => place.Folder)]);
        foreach (
            var index in Enumerable
                .Range(0, found.Length)
                .Where(index => found[index].Scm == Scm.Git && planted.Contains(places[index].Folder))
        )
        {
            found[index] = Checkout.Unreadable(
                Scm.Git,
                new ExternalsException(
                    ErrorId.UnsafePath,
                    "Its .git came as files from another repository, and its settings could run commands. Remove it from that repository."
                )
            );
        }

        var shares = Enumerable
            .Range(0, found.Length)
            .Where(index => found[index].Presence == Presence.Checkout)
            .GroupBy(index => found[index].Scm)
            .ToList();
        var answers = run.Map(shares, share => this[share.Key].Observe([.. share.Select(index => places[index])], look), shares.Count);
        foreach (var (index, checkout) in shares.Zip(answers).SelectMany(pair => pair.First.Zip(pair.Second)))
        {
            var place = places[index];
            found[index] = checkout with
            {
                Changes = checkout.Changes.Count == 0 ? [] : Nesting.OwnChanges(place.Folder, checkout.Changes, place.Inner),
                IsPendingExport = place.IsExport && IsPendingExport(place, checkout),
            };
        }

        return found;
    }

    /// <summary>Clears up after an earlier change of this folder that was cut short.</summary>
    public void Recover(string folder, Func<bool> approve)
    {
        if (!run.Reporter.IsRehearsal)
        {
            Staging.Recover(folder, run.Cancellation);
        }

        foreach (var scm in ScmFolder.KindsAt(folder))
        {
            if (
                ScmFolder.Find(folder, scm) is { } state
                && Journal.IsPending(state)
                && !Journal.IsBusyWithCaller(state)
                && (scm != Scm.Git || Planted([folder]).Count == 0)
                && approve()
            )
            {
                Journal.Recover(state, (note, started) => this[scm].Recover(folder, note, started), run.Cancellation);
            }
        }
    }

    /// <summary>Removes the folders that held nothing but a checkout that has gone, unless Subversion has them under version control.</summary>
    public void RemoveEmptyParents(Definition gone)
    {
        foreach (
            var folder in RelativePath
                .Ancestors(gone.OwnPath)
                .Select(path => RelativePath.Under(gone.Owner.Folder, path))
                .Where(Directory.Exists)
        )
        {
            if (!Folders.IsVacant(folder) || (gone.Owner.Scm == Scm.Svn && IsVersioned(folder)))
            {
                return;
            }

            Folders.DeleteEmpty(folder, Path.GetDirectoryName(folder)!);
        }
    }

    /// <summary>Whether a folder belongs to the Subversion working copy around it.</summary>
    public bool IsVersioned(string folder) => Observe(Layout.Main(new Project(folder, Scm.Svn))).Presence == Presence.Checkout;

    /// <inheritdoc cref="IScm.Planted"/>
    public IReadOnlyList<string> Planted(IReadOnlyList<string> folders) => [.. all.SelectMany(scm => scm.Planted(folders))];

    /// <summary>The files in a folder that belong to a checkout around it, relative to the folder.</summary>
    public IReadOnlyList<string> TrackedFromOutside(string folder)
    {
        var tracked = new List<string>();
        for (var outer = Path.GetDirectoryName(folder); outer is not null; outer = Path.GetDirectoryName(outer))
        {
            if (ScmFolder.KindAt(outer) is null)
            {
                continue;
            }

            var checkout = Observe(new Wanted(outer, null, null));
            if (checkout.Presence == Presence.Checkout)
            {
                var path = RelativePath.Between(outer, folder);
                tracked.AddRange(Nesting.Within(path, this[checkout.Scm].TrackedFiles(outer, path)));
            }
        }

        return tracked;
    }

    /// <summary>An export that broke off and has been worked in since is a checkout like any other.</summary>
    private bool IsPendingExport(Wanted place, Checkout checkout)
    {
        if (checkout.Presence != Presence.Checkout || !ExportMark.IsOn(place.Folder, checkout.Scm))
        {
            return false;
        }

        var work = this[checkout.Scm].FindWork(place);
        var hasEdits = work.Changes.Any(change => change.Kind != ChangeKind.Untracked);
        return !hasEdits && work.Unpushed == 0 && work.Other is null or [];
    }

    private static Checkout Glance(Wanted place)
    {
        try
        {
            if (!Directory.Exists(place.Folder))
            {
                return !Path.Exists(place.Folder) ? new(Presence.Missing)
                    : place.PropertyFolder is null ? new(Presence.Files)
                    : new(Presence.Checkout, Scm.Svn);
            }

            // A main project may be a folder deep in a Subversion working copy.
            var scm = ScmFolder.KindAt(place.Folder, place.Scm)
                ?? (place is { IsMain: true, Url: null, Scm: Scm.Svn } ? Scm.Svn : null);
            return new(
                scm is not null ? Presence.Checkout
                    : Nesting.HoldsOnly(place.Folder, place.Inner) ? Presence.Missing
                    : Presence.Files,
                scm
            );
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            return Checkout.Unreadable(null, error);
        }
    }
}

using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Svn.Checkouts;
using Externals.Svn.Client;
using Externals.Svn.History;
using Externals.Svn.Pinning;
using Externals.Svn.Properties;
using Externals.Svn.Remote;

namespace Externals.Svn;

/// <summary>Subversion, through whichever client this machine has.</summary>
public sealed class SvnScm(Subversion svn) : IScm, IPartialCheckouts
{
    private readonly SvnMover mover = new(svn);

    public Scm Kind => Scm.Svn;

    public IPartialCheckouts PartialCheckouts => this;

    public ISparseCheckouts SparseCheckouts => new SvnSparseCheckouts(svn);

    public IPinner Pinner => new SvnPinner(svn);

    public IDefinitionStore DefinitionStore => new SvnDefinitionStore(svn);

    public IRewinder Rewinder => new SvnRewinder(svn);

    public IDiffReader Diffs => new SvnDiffReader(svn);

    public ILogReader Logs => new SvnLogReader(svn);

    public INameLister Names => new SvnNameLister(svn);

    public void Probe(string url) =>
        svn.Remote(url, (client, call) => client.Info(new SvnLocation(Addresses.Resolve(url, Kind, null, url)), call));

    public IReadOnlyList<Checkout> Observe(IReadOnlyList<Wanted> places, CheckoutDetails details) =>
        new SvnObserver(svn).Observe([.. places.Select(FollowedIfMain)], details);

    public IReadOnlyList<string> DeliveredScmFolders(IReadOnlyList<string> folders) => DeliveredFolders.Among(svn, folders);

    public Checkout Compare(Wanted wanted, Checkout checkout) => new SvnRemoteStatus(svn, wanted, checkout).Compare();

    public Work FindWork(Wanted wanted) => new SvnObserver(svn).FindWork(wanted);

    public IReadOnlyList<string> IgnoredFiles(Wanted wanted) => IgnoredItems.In(svn, wanted);

    public IReadOnlyList<string> TrackedFiles(string folder, string path) =>
        WorkingCopyDatabase.With(folder, database => database.VersionedFilesIn(RelativePath.Under(folder, path)));

    public string? Create(Wanted wanted, string staging)
    {
        KeepFileExternal(wanted);
        return new SvnOrigins(svn).Create(wanted, staging);
    }

    public bool TryRelocate(Wanted wanted, Checkout checkout)
    {
        SvnSnapshot.Before(wanted.Folder);
        return new SvnOrigins(svn).TryRelocate(wanted, checkout);
    }

    public StepResult Move(Wanted wanted, Checkout checkout, MoveOptions options)
    {
        KeepFileExternal(wanted);
        return mover.Move(wanted, checkout, options);
    }

    public string? ReasonToLeaveOut(Wanted wanted) => new SvnOrigins(svn).ReasonToLeaveOut(wanted);

    public void FillVacancy(Wanted removed) => new ExternalRegistry(svn).FillVacancy(removed);

    public void Recover(string folder, string note, DateTime started) => WorkingCopyLock.Recover(svn, folder);

    public void FinishExport(Wanted wanted, bool keepMetadata) => new SvnExporter(svn).Finish(wanted);

    public PointInTime TimeOf(Wanted wanted, Checkout checkout) => new SvnRevisionTimes(svn).Of(wanted, checkout);

    // Subversion has no ignore entry that stays on this machine; status leaves inner externals out by itself.
    public bool SetIgnored(string folder, string path, bool ignored, bool isPrivate) =>
        !isPrivate && SvnIgnore.Set(svn, folder, path, ignored);

    public void Add(Wanted wanted, IReadOnlyList<string> paths) =>
        svn.Local((client, call) => client.Add([.. paths.Select(path => RelativePath.Under(wanted.Folder, path))], call));

    public string? Commit(IReadOnlyList<Wanted> places, string url, string message)
    {
        var options = DefinitionOptions.For("info", places[0], OptionUse.Update, svn.Run);
        return new SvnCommitter(svn, url, message, options).Commit(places) is { } revision ? Revisions.Text(revision) : null;
    }

    public string? NewestRevisionOf(Checkout checkout) => checkout.NewestRevision;

    public bool EqualsNewest(Wanted wanted, Checkout checkout) => new SvnTagger(svn).EqualsNewest(wanted, checkout);

    public StepResult Tag(Wanted main, Checkout checkout, TagRequest request, IReadOnlyList<Replacement> replacements) =>
        new SvnTagger(svn).Tag(checkout, request, replacements);

    /// <summary>A main project that is at a past revision may be at the URL that it had then.</summary>
    private static Wanted FollowedIfMain(Wanted place) =>
        place is { IsMain: true, Details: null } ? place with { Details = new SvnWanted(Peg: null, PropertyFolder: null) } : place;

    /// <summary>svn merges into such a file, or with -Force it is replaced.</summary>
    private static void KeepFileExternal(Wanted wanted)
    {
        if (wanted is { PropertyFolder: { } folder, IsExport: false } && Folders.IsFileOrLink(wanted.Folder))
        {
            SvnSnapshot.Before(folder)?.KeepFile(wanted.Folder);
        }
    }
}

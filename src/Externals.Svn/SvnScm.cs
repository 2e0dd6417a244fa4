using Externals.Checkouts;
using Externals.Definitions;
using Externals.Files;
using Externals.Svn.Checkouts;
using Externals.Svn.Client;
using Externals.Svn.Properties;
using Externals.Urls;

namespace Externals.Svn;

/// <summary>Subversion, through whichever client this machine has.</summary>
public sealed class SvnScm(Subversion svn) : IScm
{
    private readonly SvnMover mover = new(svn);

    public Scm Kind => Scm.Svn;

    public void Probe(string url) =>
        svn.Remote(url, (client, call) => client.Info(new SvnLocation(Addresses.Resolve(url, Kind, null, url)), call));

    public IReadOnlyList<Checkout> Observe(IReadOnlyList<Wanted> places, Look look) => new SvnObserver(svn).Observe(places, look);

    public IReadOnlyList<string> Planted(IReadOnlyList<string> folders)
    {
        var suspects = folders
            .Where(folder => WorkingCopyDatabase.RootAbove(folder) is not null)
            .ToLookup(folder => Path.Join(SafePath.RealPath(folder), ".git"), RelativePath.Comparer);
        try
        {
            return suspects.Count == 0
                ? []
                :
                [
                    .. svn.Local((client, call) => client.Info([.. suspects.Select(group => group.Key)], call))
                        .SelectMany(info => suspects[info.Path!]),
                ];
        }
        catch (ExternalsException error) when (error.Id == ErrorId.ScmNotInstalled)
        {
            // Then nothing was fetched with it, and git externals must go on working.
            return [];
        }
    }

    public Checkout Compare(Wanted wanted, Checkout checkout)
    {
        var (url, options) = (checkout.Url!, DefinitionOptions.For("info", wanted, OptionUse.Update, svn.Run));
        var head = svn.Remote(url, (client, call) => client.Info(new SvnLocation(url), call), options);

        // After a commit only the committed files are at the new revision, and that commit is nothing to catch up with.
        var whole = Observe([wanted], Look.Revisions)[0];
        var isCurrent = !whole.IsWhole && !whole.IsFile && EqualsNewest(wanted, whole);
        var first = Revisions.Number(isCurrent ? whole.NewestRevision : checkout.Revision)!.Value + 1;
        return checkout with
        {
            Behind =
                head.LastChangedRevision < first
                    ? 0
                    : svn.Remote(url, (client, call) => client.Log(new SvnLocation(url), first, head.Revision, call), options).Count,
        };
    }

    public Work FindWork(Wanted wanted) => new SvnObserver(svn).FindWork(wanted);

    public string? Create(Wanted wanted, string staging) => new SvnOrigins(svn).Create(wanted, staging);

    public bool TryRelocate(Wanted wanted, Checkout checkout) => new SvnOrigins(svn).TryRelocate(wanted, checkout);

    public Arrival Move(Wanted wanted, Checkout checkout, MoveOptions options) => mover.Move(wanted, checkout, options);

    public void Recover(string folder, string note, DateTime started) => svn.Local((client, call) => client.Cleanup(folder, call));

    public void FinishExport(Wanted wanted, bool keepMetadata)
    {
        var options = DefinitionOptions.For("export", wanted, OptionUse.Export, svn.Run);
        if (options.Count > 0)
        {
            // Line ends and keywords differ from a checkout's, so svn writes the files once more.
            var files = Transient.Beside(Path.Join(wanted.Folder, ".svn", "export"));
            svn.Local((client, call) => client.ExportWorkingCopy(wanted.Folder, files, call with { Options = options }));
            var noLinks = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
            foreach (var file in Directory.GetFiles(files, "*", noLinks))
            {
                Folders.Move(file, Path.Join(wanted.Folder, Path.GetRelativePath(files, file)));
            }
        }

        Staging.Remove(Path.Join(wanted.Folder, ".svn"), []);
    }

    public Moment MomentOf(Wanted wanted, Checkout checkout)
    {
        var (root, revision) = (checkout.RepositoryRoot!, Revisions.Number(checkout.Revision)!.Value);
        var date = svn.Remote(wanted.Url ?? root, (client, call) => client.Log(new SvnLocation(root), revision, revision, call))
            is [{ Date: { } known }]
            ? known
            : throw new ExternalsException(
                ErrorId.RevisionNotFound,
                $"Revision {revision} has no date that can be read. Use -AsOf instead of -Historical."
            );
        return new Moment(date, root, checkout.Revision);
    }

    // Subversion has no ignore entry that stays on this machine; status leaves inner externals out by itself.
    public bool SetIgnored(string folder, string path, bool ignored, bool isPrivate) =>
        !isPrivate && SvnIgnore.Set(svn, folder, path, ignored);

    public string? Commit(IReadOnlyList<Wanted> places, string url, string message)
    {
        var (folders, options) = (
            places.Select(place => place.Folder).ToList(),
            DefinitionOptions.For("info", places[0], OptionUse.Update, svn.Run)
        );
        foreach (
            var item in svn.Local((client, call) => client.Status(folders, all: false, call))
                .Where(item => item.State == SvnItemState.Missing)
        )
        {
            svn.Run.Reporter.Warn($"'{item.Path}' is missing, which Subversion does not commit. Run 'svn rm' on it to delete it.");
        }

        return svn.Remote(url, (client, call) => client.Commit(folders, message, call), options) is { } revision
            ? Revisions.Text(revision)
            : null;
    }

    public string LastingName(Wanted wanted) => wanted.Revision!;

    public bool EqualsNewest(Wanted wanted, Checkout checkout) => new SvnTagger(svn).EqualsNewest(wanted, checkout);

    public Arrival Tag(Wanted main, Checkout checkout, TagRequest request, IReadOnlyList<Replacement> replacements) =>
        new SvnTagger(svn).Tag(checkout, request, replacements);
}

using System.Collections.Concurrent;
using Externals.Checkouts;
using Externals.Definitions;
using Externals.Svn.Client;
using Externals.Svn.Properties;
using Externals.Urls;

namespace Externals.Svn.Checkouts;

/// <summary>Takes working copies to the wanted URL and revision.</summary>
internal sealed class SvnMover(Subversion svn)
{
    /// <summary>The youngest revision of each repository that this run has asked or heard about.</summary>
    private readonly ConcurrentDictionary<string, Lazy<long>?> youngest = new(StringComparer.Ordinal);

    public Arrival Move(Wanted wanted, Checkout checkout, MoveOptions how) => SvnLocations.Explained(wanted, () =>
        {
            var locations = new SvnLocations(svn, wanted.Folder);
            var (url, options) = (
                wanted.Url ?? locations.PresentUrl(checkout),
                DefinitionOptions.For("update", wanted, OptionUse.Update, svn.Run)
            );
            var isSwitch = RepositoryUrl.Identity(url) != RepositoryUrl.Identity(checkout.Url!);
            var isPlain = !isSwitch && wanted is { Revision: null, Moment: null };
            var hasConflicts = checkout.Changes.Any(change => change.Kind == ChangeKind.Conflicted);
            if (
                isPlain
                && !wanted.IsMain
                && checkout.IsWhole
                && !hasConflicts
                && !options.Any(option => option.Contains("depth", StringComparison.Ordinal))
                && IsYoungest(wanted, checkout)
            )
            {
                return new Arrival(ExternalAction.Unchanged, checkout.Revision);
            }

            if (how.CreatesBranch && isSwitch)
            {
                CreateBranch(wanted, checkout);
            }

            var revision = checkout.IsFile
                ? MoveFile(wanted, checkout, isSwitch)
                : Journal.Record(
                    ScmFolder.Find(wanted.Folder, Scm.Svn),
                    "update",
                    () =>
                        isPlain
                            ? svn.Remote(url, (client, call) => client.Update(wanted.Folder, null, call), options)
                            : locations.Reach(wanted, url, location =>
                                svn.Remote(
                                    url,
                                    (client, call) =>
                                        client.Switch(wanted.Folder, location, MayIgnoreAncestry(wanted, checkout, how), call),
                                    options
                                )
                            ),
                    svn.Run.Cancellation
                );
            if (isPlain)
            {
                youngest[checkout.RepositoryRoot!] = new Lazy<long>(revision);
            }

            var action =
                isSwitch ? ExternalAction.Switched
                : Revisions.Text(revision) == checkout.Revision ? ExternalAction.Unchanged
                : ExternalAction.Updated;
            if (wanted.IsMain || hasConflicts || (action != ExternalAction.Unchanged && checkout.Changes.Count > 0))
            {
                ReportConflicts(wanted, revision);
            }

            return new Arrival(
                action,
                Revisions.Text(revision),
                isSwitch ? wanted.Branch ?? url
                    : wanted.Revision is null || wanted.IsMain ? null
                    : "frozen"
            );
        });

    /// <summary>The main project is never turned into an unrelated folder; an external may be, unless that would tangle its changes.</summary>
    private static bool MayIgnoreAncestry(Wanted wanted, Checkout checkout, MoveOptions how) =>
        !wanted.IsMain && (how.Force || checkout.Changes.All(change => change.Kind == ChangeKind.Untracked));

    /// <summary>The first working copy of a repository is simply updated; the others share one question, and need no more if it has not moved.</summary>
    private bool IsYoungest(Wanted wanted, Checkout checkout)
    {
        var root = checkout.RepositoryRoot!;
        if (youngest.TryAdd(root, null))
        {
            return false;
        }

        try
        {
            youngest.TryUpdate(root, new Lazy<long>(() => new SvnOrigins(svn).Info(wanted).Revision), null);
            return Revisions.Text(youngest[root]!.Value) == checkout.Revision;
        }
        catch (ExternalsException)
        {
            // The failure may be one of the external that asked; this one's own update tells.
            return false;
        }
    }

    private long MoveFile(Wanted wanted, Checkout checkout, bool isSwitch)
    {
        var source = new SvnOrigins(svn).Info(wanted);
        if (!isSwitch && Revisions.Text(source.Revision) == checkout.Revision)
        {
            return source.Revision;
        }

        if (source.Kind != ItemKind.File)
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"{wanted.Url} is a folder now. Delete the file external, then run the command again."
            );
        }

        if (FileExternals.Observe(wanted.Folder, wanted.PropertyFolder!).Changes.Count == 0)
        {
            return new FileExternals(svn).Fetch(wanted, source, []);
        }

        // svn merges local changes, but only into a file that it can reach through versioned folders.
        using var held = WorkingCopyLock.Take(wanted.PropertyFolder!, svn.Run.Cancellation);
        return !isSwitch && svn.Local((client, call) => client.Info([Path.GetDirectoryName(wanted.Folder)!], call)).Count > 0
            ? svn.Remote(wanted.Url!, (client, call) => client.Update(wanted.Folder, Revisions.Text(source.Revision), call))
            : throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                "The file has local changes. Commit or revert them, or merge them with 'svn update'."
            );
    }

    private void CreateBranch(Wanted wanted, Checkout checkout)
    {
        try
        {
            new SvnOrigins(svn).Info(wanted);
        }
        catch (ExternalsException error) when (error.Id == ErrorId.RepositoryNotFound)
        {
            var from = Revisions.Number(new SvnObserver(svn).Observe([wanted], Look.Revisions)[0].NewestRevision)!.Value;
            svn.Remote(wanted.Url!, (client, call) =>
                client.Commit([new SvnEdit.Copy(wanted.Url!, checkout.Url!, from)], from, $"Create {wanted.Branch}", call)
            );
        }
    }

    private void ReportConflicts(Wanted wanted, long revision)
    {
        var conflicts = new SvnObserver(svn).FindWork(wanted).Changes.Where(change => change.Kind == ChangeKind.Conflicted).ToList();
        if (conflicts.Count > 0)
        {
            throw new ExternalsException(
                ErrorId.Conflict,
                $"It is at revision {revision} now, with conflicts: {WorkGuard.Describe(conflicts)}. Resolve them with 'svn resolve'."
            );
        }
    }
}

using Externals.Manifests;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>Decides whether what a folder holds may give way to a new checkout, and what of it goes into that.</summary>
internal sealed class CheckoutReplacement(Scms scms, Step step, Policy policy)
{
    private readonly Wanted wanted = step.Place;
    private readonly Checkout present = step.Present;

    public void EnsureNothingIsTracked()
    {
        // An export that the project keeps under version control is there to be written over.
        var tracked = policy.IsExport ? [] : scms.TrackedFromOutside(wanted.Folder);
        if (tracked.Any(path => Path.Exists(RelativePath.Under(wanted.Folder, path))))
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"The project around it tracks files there: {WorkGuard.Name(tracked)}. Remove them from that project, or choose another path."
            );
        }
    }

    /// <summary>The ignored files, such as private settings. Without -Force it fails if the new checkout has one of them too.</summary>
    public IReadOnlyList<string> FilesToCarry(Staging staging)
    {
        if (present.Presence != Presence.Checkout || present.IsFile || policy.IsExport)
        {
            return [];
        }

        // Its own externals go with it, even if this run does not follow its manifest.
        var own = CheckoutList
            .Read(wanted.Folder, present.Scm)
            .Where(path => ScmFolder.KindAt(RelativePath.Under(wanted.Folder, path)) is not null);
        var inner = wanted.Inner.Concat(own).ToHashSet(RelativePath.Comparer);
        var ignored = scms[present.Scm]
            .IgnoredFiles(wanted)
            .Where(path => !Transient.IsIn(path) && !inner.Contains(path))
            .Where(path => !RelativePath.Ancestors(path).Any(wanted.OthersInside.Contains))
            .ToList();

        // A nested external goes with the old checkout, and files that stayed in its folder would be in the way of the next one.
        // So would files in a folder that is left out, once that is wanted again.
        var colliding = ignored.FindAll(path =>
            IsInNestedCheckout(path) || SparseFolders.IsInLeftOutFolder(wanted.Folders, path) || staging.CollidesWith(path)
        );
        if (colliding.Count > 0 && !policy.Force)
        {
            throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                $"{step.Intent} would overwrite or delete ignored files: {WorkGuard.Name(colliding)}. "
                    + "Move them elsewhere, or pass -Force, which can be undone."
            );
        }

        return [.. ignored.Except(colliding)];
    }

    /// <summary>Otherwise the files that are carried would be untracked in the new checkout, where a commit could take them.</summary>
    public void KeepPrivateIgnores(Staging staging)
    {
        if (present.Presence == Presence.Checkout && present.Scm == wanted.Scm && !policy.IsExport)
        {
            scms[present.Scm].LocalHistory?.CopyPrivateIgnores(wanted.Folder, staging.Folder);
        }
    }

    /// <summary>A submodule, whose SCM folder lies in its parent's, can be checked out around files that are there.</summary>
    private bool IsInNestedCheckout(string path)
    {
        bool HasOwnScmFolder(string folder) =>
            ScmFolder.KindsAt(folder).Any(scm => Directory.Exists(Path.Join(folder, ScmFolder.NameOf(scm))));
        return RelativePath.Ancestors(path).Any(above => HasOwnScmFolder(RelativePath.Under(wanted.Folder, above)));
    }
}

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

    /// <summary>
    /// The orphans inside, and the ignored files, such as private settings. Without -Force it fails if the new checkout has one of
    /// them too.
    /// </summary>
    public IReadOnlyList<string> FilesToCarry(Staging staging)
    {
        List<string> paths = [.. step.Kept, .. IgnoredFiles()];

        // A nested external goes with the old checkout, and files that stayed in its folder would be in the way of the next one.
        // So would files in a folder that is left out, once that is wanted again.
        var colliding = paths.FindAll(path =>
            IsInNestedCheckout(path) || SparseFolders.IsInLeftOutFolder(wanted.Folders, path) || staging.CollidesWith(path)
        );
        if (colliding.Intersect(step.Kept).FirstOrDefault() is { } orphan && !policy.Force)
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"{step.Intent} would delete '{orphan}' inside it, which is no longer defined. "
                    + "Run 'Update-Externals -Prune' to remove that."
            );
        }

        if (colliding.Count > 0 && !policy.Force)
        {
            throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                $"{step.Intent} would overwrite or delete ignored files: {WorkGuard.Name(colliding)}. "
                    + "Move them elsewhere, or pass -Force, which can be undone."
            );
        }

        return [.. paths.Except(colliding)];
    }

    /// <summary>Otherwise the files that are carried would be untracked in the new checkout, where a commit could take them.</summary>
    public void KeepPrivateIgnores(Staging staging)
    {
        if (present.Presence == Presence.Checkout && present.Scm == wanted.Scm && !policy.IsExport)
        {
            scms[present.Scm].LocalHistory?.CopyPrivateIgnores(wanted.Folder, staging.Folder);
        }
    }

    private IEnumerable<string> IgnoredFiles()
    {
        if (present.Presence != Presence.Checkout || present.IsFile || policy.IsExport)
        {
            return [];
        }

        // Its own externals go with it, even if this run does not follow its manifest.
        var own = CheckoutList
            .Read(wanted.Folder, present.Scm)
            .Where(path => ScmFolder.KindAt(RelativePath.Under(wanted.Folder, path)) is not null);
        var inner = wanted.Inner.Concat(own).Concat(step.Kept).ToHashSet(RelativePath.Comparer);
        var staying = wanted.OthersInside.Concat(step.Kept).ToHashSet(RelativePath.Comparer);
        return scms[present.Scm]
            .IgnoredFiles(wanted)
            .Where(path => !Transient.IsIn(path) && !inner.Contains(path))
            .Where(path => !RelativePath.Ancestors(path).Any(staying.Contains));
    }

    /// <summary>A submodule, whose SCM folder lies in its parent's, can be checked out around files that are there.</summary>
    private bool IsInNestedCheckout(string path) =>
        RelativePath.Ancestors(path).Any(above => ScmFolder.IsOwnAt(RelativePath.Under(wanted.Folder, above)));
}

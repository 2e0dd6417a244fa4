using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>Gives the folder of an external another path.</summary>
internal sealed class CheckoutRename(Scms scms, Wanted place, string destination)
{
    public void EnsurePossible()
    {
        // This fails if a file stands where a folder would have to be made.
        Staging.ExistingParent(destination);
        if (!Folders.IsVacant(destination) && !RelativePath.Comparer.Equals(place.Folder, destination))
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"'{destination}' is in the way. Move it elsewhere, or choose another path."
            );
        }

        var missing = scms.TrackedFromOutside(destination);
        if (missing.Count > 0 && !RelativePath.Comparer.Equals(place.Folder, destination))
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"The project tracks files in '{destination}': {WorkGuard.Name(missing)}. Choose another path."
            );
        }

        var tracked = scms.TrackedFromOutside(place.Folder);
        if (tracked.Count > 0)
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"The project around it tracks files there: {WorkGuard.Name(tracked)}. Move those with its SCM, and pass -NoUpdate."
            );
        }
    }

    public void MoveFolder()
    {
        var parent = Path.GetDirectoryName(destination) ?? destination;
        Folders.DeleteEmpty(destination, parent);
        Directory.CreateDirectory(parent);
        var checkout = scms.Observe(new Wanted(place.Folder, place.Scm, null));
        if (checkout.Presence == Presence.Checkout && scms[checkout.Scm].LocalHistory is { } history)
        {
            history.Rename(place.Folder, destination);
        }
        else
        {
            Folders.Move(place.Folder, destination);
        }
    }
}

using Externals.Model;
using Externals.Platform;

namespace Externals.Providers;

/// <summary>Finds out what folders hold: first from the disk alone, and then from the SCM of each checkout.</summary>
internal sealed class CheckoutObserver(Run run, Scms scms)
{
    public IReadOnlyList<Checkout> Observe(IReadOnlyList<Wanted> places, CheckoutDetails details)
    {
        var found = places.Select(PresenceOf).ToArray();
        RefuseDelivered(places, found);
        var shares = Enumerable
            .Range(0, found.Length)
            .Where(index => found[index].Presence == Presence.Checkout)
            .GroupBy(index => found[index].Scm)
            .ToList();
        IReadOnlyList<Checkout> AskScm(IGrouping<Scm?, int> share) =>
            scms[share.Key].Observe([.. share.Select(index => places[index])], details);
        var answers = run.Map(shares, AskScm, shares.Count);
        foreach (var (index, checkout) in shares.Zip(answers).SelectMany(pair => pair.First.Zip(pair.Second)))
        {
            var place = places[index];
            found[index] = checkout with
            {
                Changes = checkout.Changes.Count == 0 ? [] : Nesting.OwnChanges(place.Folder, checkout.Changes, place.Inner),
                Folders = checkout.Presence == Presence.Checkout ? FolderRecord.Read(place.Folder, checkout.Scm) : [],
                IsPendingExport = place.IsExport && IsPendingExport(place, checkout),
            };
        }

        return found;
    }

    private static Checkout PresenceOf(Wanted place)
    {
        try
        {
            return Directory.Exists(place.Folder) ? PresenceOfFolder(place) : PresenceOfFile(place);
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            return Checkout.Unreadable(null, error);
        }
    }

    private static Checkout PresenceOfFile(Wanted place)
    {
        if (!Path.Exists(place.Folder))
        {
            return new(Presence.Missing);
        }

        return ClaimantOf(place, isFile: true) is { } scm ? new(Presence.Checkout, scm) : new(Presence.Files);
    }

    private static Scm? ClaimantOf(Wanted place, bool isFile) =>
        KnownConventions.OfScms.FirstOrDefault(scm => scm.Claims(place, isFile))?.Kind;

    private static Checkout PresenceOfFolder(Wanted place)
    {
        if (ScmFolder.KindAt(place.Folder, place.Scm) is { } scm)
        {
            return new(Presence.Checkout, scm);
        }

        if (ClaimantOf(place, isFile: false) is { } claimant)
        {
            return new(Presence.Checkout, claimant);
        }

        return new(Nesting.HoldsOnly(place.Folder, place.Inner) ? Presence.Missing : Presence.Files);
    }

    private void RefuseDelivered(IReadOnlyList<Wanted> places, Checkout[] found)
    {
        var suspects = Enumerable
            .Range(0, found.Length)
            .Where(index => found[index].Scm.Conventions() is { SettingsRunCommands: true })
            .ToList();
        var delivered = scms.DeliveredScmFolders([.. suspects.Select(index => places[index].Folder)]);
        foreach (var index in suspects.Where(index => delivered.Contains(places[index].Folder)))
        {
            var scm = found[index].Scm;
            var refusal = new ExternalsException(
                ErrorId.UnsafePath,
                $"Its {scm.Conventions()?.FolderName} came as files from another repository, and its settings could run commands. "
                    + "Remove it from that repository."
            );
            found[index] = Checkout.Unreadable(scm, refusal);
        }
    }

    /// <summary>An export that broke off and has been worked in since is a checkout like any other.</summary>
    private bool IsPendingExport(Wanted place, Checkout checkout)
    {
        if (checkout.Presence != Presence.Checkout || !ExportMark.IsOn(place.Folder, checkout.Scm))
        {
            return false;
        }

        var work = scms[checkout.Scm].FindWork(place);
        var hasEdits = work.Changes.Any(change => change.Kind != ChangeKind.Untracked);
        return !hasEdits && work.Unpushed == 0 && work.Other is null or [];
    }
}

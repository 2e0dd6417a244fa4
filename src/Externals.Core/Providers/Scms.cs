using Externals.Model;
using Externals.Platform;
using Externals.Servers;

namespace Externals.Providers;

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
            $"'{url}' answers as neither git nor Subversion. {string.Join(" ", failures.Select(f => f.Message))} Check the address, or pass -Scm."
        );
    }

    public Checkout Observe(Wanted place, CheckoutDetails details = CheckoutDetails.Identity) => Observe([place], details)[0];

    /// <summary>What each folder holds, in the same order. Each SCM gets its share in one call, and they work side by side.</summary>
    public IReadOnlyList<Checkout> Observe(IReadOnlyList<Wanted> places, CheckoutDetails details) =>
        new CheckoutObserver(run, this).Observe(places, details);

    /// <summary>Clears up after an earlier change of this folder that was cut short.</summary>
    public void Recover(string folder, Func<bool> approve)
    {
        if (!run.Reporter.IsRehearsal)
        {
            Staging.Recover(folder, run.Cancellation);
        }

        foreach (var scm in ScmFolder.KindsAt(folder))
        {
            if (ScmFolder.Find(folder, scm) is not { } state || !Journal.IsPending(state) || Journal.IsBusyWithCaller(state))
            {
                continue;
            }

            var isDelivered = scm.Conventions().SettingsRunCommands && DeliveredScmFolders([folder]).Count > 0;
            if (!isDelivered && approve())
            {
                Journal.Recover(state, (note, started) => this[scm].Recover(folder, note, started), run.Cancellation);
            }
        }
    }

    /// <summary>Adds a checkout to the history if it is no longer as it was.</summary>
    public void RecordMove(Wanted place, Checkout before)
    {
        try
        {
            if (before.Scm is { } scm && Recorder.Current is { } recorder && this[scm].Rewinder?.Describe(place, before) is { } values)
            {
                recorder.Moved(place.Folder, scm, values);
            }
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            run.Reporter.Verbose($"The change of {place.Folder} is not recorded: {error.Message}");
        }
    }

    /// <summary>Removes the folders that held nothing but a checkout that has gone, unless they are under version control.</summary>
    public void RemoveEmptyParents(Definition gone)
    {
        var parents = RelativePath.Ancestors(gone.OwnPath).Select(path => RelativePath.Under(gone.Owner.Folder, path));
        foreach (var folder in parents.Where(Directory.Exists))
        {
            var stays = !Folders.IsVacant(folder) || (gone.Owner.Scm is { } scm && IsVersioned(DiskSpelling.Of(folder), scm));
            if (stays)
            {
                return;
            }

            Folders.DeleteEmpty(folder, Path.GetDirectoryName(folder)!);
        }
    }

    /// <summary>Whether a folder is itself under version control in the checkout around it.</summary>
    public bool IsVersioned(string folder, Scm scm) =>
        scm.Conventions().VersionsFolders && Observe(Wanted.ForMain(new Project(folder, scm))).Presence == Presence.Checkout;

    /// <inheritdoc cref="IScm.DeliveredScmFolders"/>
    public IReadOnlyList<string> DeliveredScmFolders(IReadOnlyList<string> folders) =>
        [.. all.SelectMany(scm => scm.DeliveredScmFolders(folders))];

    /// <summary>The files in a folder that belong to a checkout around it, relative to the folder.</summary>
    public IReadOnlyList<string> TrackedFromOutside(string folder)
    {
        // A definition may say "src" where the disk, and so the SCM, has "Src".
        var spelt = DiskSpelling.Of(folder);
        var tracked = new List<string>();
        for (var outer = Path.GetDirectoryName(spelt); outer is not null; outer = Path.GetDirectoryName(outer))
        {
            if (ScmFolder.KindAt(outer) is null)
            {
                continue;
            }

            var checkout = Observe(new Wanted(outer, null, null));
            if (checkout.Presence == Presence.Checkout)
            {
                var path = RelativePath.Between(outer, spelt);
                tracked.AddRange(Nesting.Within(path, this[checkout.Scm].TrackedFiles(outer, path)));
            }
        }

        return tracked;
    }
}

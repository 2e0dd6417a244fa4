using System.Collections.Concurrent;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>
/// Points checkouts at their new addresses. Each goes by the address that it has, so that relative definitions are covered too.
/// </summary>
internal sealed class Relocation(Workspace workspace, Repointing repointing)
{
    private const string Reason = "Relocated";

    /// <summary>Returns the paths of the projects that should have moved and could not.</summary>
    public HashSet<string> Apply(IReadOnlyList<Project> projects)
    {
        List<Wanted> places = [.. projects.Select(PlaceOf)];
        var checkouts = workspace.Scms.Observe(places, CheckoutDetails.Identity);

        // By path, the address that a checkout is left at; null if its move could not even be planned.
        var failed = new ConcurrentDictionary<string, string?>();
        var moves = new List<Move>();
        foreach (var (project, place, checkout) in projects.Zip(places, checkouts))
        {
            var isPlanned = workspace.Run.Attempt(project, () =>
            {
                var move = Plan(project, place, checkout);
                if (repointing.Approve(move.Path, move.Changes))
                {
                    moves.Add(move);
                }
            });
            if (!isPlanned)
            {
                failed[project.Path] = null;
            }
        }

        workspace.Run.ForEach(
            "Relocating",
            [.. moves.Where(move => move.Url is not null)],
            move => move.Path,
            move =>
            {
                var isRelocated = workspace.Run.Attempt(move.Project, () => Relocate(move));
                if (!isRelocated)
                {
                    failed[move.Project.Path] = move.Checkout.Url;
                }
            }
        );
        var unmovedUrls = failed.Values.ToHashSet();
        var succeeded = moves.Where(move => !failed.ContainsKey(move.Project.Path));
        foreach (var move in succeeded)
        {
            var settings = move.Settings.Where(change => !unmovedUrls.Contains(change.Setting.Url)).ToList();
            workspace.Run.Attempt(move.Project, () => Finish(move with { Settings = settings }));
        }

        return [.. failed.Keys];
    }

    private static Wanted PlaceOf(Project project) =>
        project.Definition is { } definition
            ? new Wanted(project.Folder, project.Scm, null) { Options = definition.Options }
            : new Layout([]).Of(project);

    private Move Plan(Project project, Wanted place, Checkout checkout)
    {
        if (checkout.Problem is not null)
        {
            throw checkout.Problem;
        }

        var url = NewUrlOf(checkout);
        var settings = SettingsOf(checkout)?.Read(place.Folder) ?? [];
        var changes = new List<SettingChange>();
        foreach (var setting in settings)
        {
            if (repointing.Moved(setting.Url) is { } moved)
            {
                changes.Add(new SettingChange(setting, RepositoryUrl.WithoutPassword(moved)));
            }
        }

        return new Move(project, place, checkout, url, changes) { HasSettings = SettingsOf(checkout) is not null };
    }

    private string? NewUrlOf(Checkout checkout)
    {
        var url = repointing.Moved(checkout.Url);
        if (url is null || checkout.Scm.FolderAddresses()?.RootOf(checkout) is not { } root)
        {
            return url;
        }

        // A folder that moved inside its repository takes a switch, which changes files, and so is left to an update.
        url = UrlPaths.Canonicalize(url);
        var staysInRepository = repointing.Moved(root) is null && UrlPaths.PathBelow(root, url) is not null;
        return staysInRepository ? null : url;
    }

    private void Relocate(Move move)
    {
        var url = move.Url ?? throw new InvalidOperationException("Only a checkout with a new address is relocated.");
        var scm = move.Checkout.Scm;
        SafeValues.Check(url, null, null, workspace.Run.TrustOptions);
        workspace.Scms.Trust(url);

        // The folder that a frozen external is from may be gone from the newest revision.
        var namesFolder = scm.FolderAddresses() is not null;
        var revision = namesFolder && move.Project.Definition?.IsFrozen == true ? move.Checkout.Revision : null;
        var wanted = move.Place with { Scm = scm, Url = url, Revision = revision };

        var isRelocated = workspace.Scms[scm].TryRelocate(wanted, move.Checkout);
        if (isRelocated)
        {
            return;
        }

        // A server that was restored from a backup lacks the last commits; its remote is then changed with the other settings.
        var sharesHistory = SettingsOf(move.Checkout)?.SharesHistory(wanted.Folder, url) == true;
        if (!sharesHistory)
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"{url} is another repository than the one that is checked out, so nothing was changed for it. "
                    + "Check -To, or replace the external with Set-External."
            );
        }
    }

    private void Finish(Move move)
    {
        if (move.Settings.Count > 0 && SettingsOf(move.Checkout) is { } settings)
        {
            var current = settings.Read(move.Place.Folder);
            foreach (var change in move.Settings.Where(change => current.Contains(change.Setting)))
            {
                settings.Replace(move.Place.Folder, change.Setting, change.NewUrl);
            }
        }

        repointing.Emit(move.Path, move.Changes);
    }

    private IAddressSettings? SettingsOf(Checkout checkout) => checkout.Scm is { } scm ? workspace.Scms[scm].AddressSettings : null;

    private sealed record SettingChange(AddressSetting Setting, string NewUrl)
    {
        public LineChange ToLineChange() => new(0, $"{Setting.Key} = {Setting.Url}", $"{Setting.Key} = {NewUrl}", Reason);
    }

    /// <summary>One checkout, its new address if it gets one, and its settings that change.</summary>
    private sealed record Move(Project Project, Wanted Place, Checkout Checkout, string? Url, IReadOnlyList<SettingChange> Settings)
    {
        public bool HasSettings { get; init; }

        public string Path => RelativePath.Shown(Project.Path);

        public IReadOnlyList<LineChange> Changes
        {
            get
            {
                if (HasSettings)
                {
                    return [.. Settings.Select(change => change.ToLineChange())];
                }

                return Url is null ? [] : [new LineChange(0, Checkout.RequireUrl(), Url, Reason)];
            }
        }
    }
}

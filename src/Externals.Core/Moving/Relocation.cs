using System.Collections.Concurrent;
using Externals.Checkouts;
using Externals.Definitions;
using Externals.Files;
using Externals.Operations;
using Externals.SvnExternals;
using Externals.Urls;

namespace Externals.Moving;

/// <summary>Points checkouts at their new addresses. Each goes by the address that it has, so that relative definitions are covered too.</summary>
internal sealed class Relocation(Workspace workspace, IGitAddresses git, Repointing repointing)
{
    private const string Reason = "Relocated";

    /// <summary>Returns the paths of the projects that should have moved and could not.</summary>
    public HashSet<string> Apply(IReadOnlyList<Project> projects)
    {
        List<Wanted> places = [.. projects.Select(PlaceOf)];
        var (failed, moves) = (new ConcurrentDictionary<string, string?>(), new List<Move>());
        foreach (var (project, place, checkout) in projects.Zip(places, workspace.Scms.Observe(places, Look.Identity)))
        {
            if (
                !workspace.Run.Attempt(project, () =>
                    moves.AddRange(
                        Plan(project, place, checkout) is var move && repointing.Approve(move.Path, move.Changes) ? [move] : []
                    )
                )
            )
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
                if (!workspace.Run.Attempt(move.Project, () => Relocate(move)))
                {
                    failed[move.Project.Path] = move.Checkout.Url;
                }
            }
        );
        var deadEnds = failed.Values.ToHashSet();
        foreach (var move in moves.Where(move => !failed.ContainsKey(move.Project.Path)))
        {
            workspace.Run.Attempt(move.Project, () =>
                Finish(move with { Settings = [.. move.Settings.Where(pair => !deadEnds.Contains(pair.Setting.Url))] })
            );
        }

        return [.. failed.Keys];
    }

    private static Wanted PlaceOf(Project project) =>
        project.Definition is { } definition
            ? new Wanted(project.Folder, project.Scm, null) { Options = definition.Options }
            : new Layout([]).Of(project);

    private Move Plan(Project project, Wanted place, Checkout checkout)
    {
        var url = checkout.Problem is null ? repointing.Moved(checkout.Url) : throw checkout.Problem;
        if (checkout.Scm == Scm.Svn && url is not null)
        {
            // A folder that moved inside its repository takes a switch, which changes files, and so is left to an update.
            url = SvnUrl.Canonicalize(url);
            url =
                repointing.Moved(checkout.RepositoryRoot) is null && SvnUrl.PathBelow(checkout.RepositoryRoot!, url) is not null
                    ? null
                    : url;
        }

        var settings = checkout.Scm == Scm.Git ? git.Read(place.Folder) : [];
        return new Move(
            project,
            place,
            checkout,
            url,
            [
                .. from setting in settings
                let moved = repointing.Moved(setting.Url)
                where moved is not null
                select (setting, RepositoryUrl.WithoutPassword(moved)),
            ]
        );
    }

    private void Relocate(Move move)
    {
        var (url, scm) = (move.Url!, move.Checkout.Scm);
        SafeValues.Check(url, null, null, workspace.Run.TrustOptions);
        workspace.Scms.Trust(url);

        // The source of a frozen external may be gone from HEAD.
        var revision = scm == Scm.Svn && move.Project.Definition?.IsFrozen == true ? move.Checkout.Revision : null;
        var wanted = move.Place with { Scm = scm, Url = url, Revision = revision, Peg = revision };

        // A git server that was restored from a backup lacks the last commits; its remote is then changed with the other settings.
        if (!workspace.Scms[scm].TryRelocate(wanted, move.Checkout) && !(scm == Scm.Git && git.SharesHistory(wanted.Folder, url)))
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"{url} is another repository than the one that is checked out, so nothing was changed for it. Check -To, or replace the external with Set-External."
            );
        }
    }

    private void Finish(Move move)
    {
        var left = move.Settings.Count == 0 ? [] : git.Read(move.Place.Folder);
        foreach (var (setting, url) in move.Settings.Where(pair => left.Contains(pair.Setting)))
        {
            git.Replace(move.Place.Folder, setting, url);
        }

        repointing.Emit(move.Path, move.Changes);
    }

    /// <summary>One checkout, its new address if it gets one, and its git settings that change.</summary>
    private sealed record Move(
        Project Project,
        Wanted Place,
        Checkout Checkout,
        string? Url,
        IReadOnlyList<(AddressSetting Setting, string Url)> Settings
    )
    {
        public string Path => RelativePath.Shown(Project.Path);

        public IReadOnlyList<LineChange> Changes =>
            Checkout.Scm == Scm.Git
                ?
                [
                    .. Settings.Select(pair => new LineChange(
                        0,
                        $"{pair.Setting.Key} = {pair.Setting.Url}",
                        $"{pair.Setting.Key} = {pair.Url}",
                        Reason
                    )),
                ]
            : Url is null ? []
            : [new LineChange(0, Checkout.Url!, Url, Reason)];
    }
}

using Externals.Model;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Checks out, updates or switches the main project, as the first step of the commands that go on to its externals.</summary>
internal sealed class MainProject(Workspace workspace)
{
    /// <summary>The policy for the externals, with the moment that -Historical asks for; null when the user declined.</summary>
    public Policy? Reconcile(Wanted wanted, HistoryOptions history, Policy policy)
    {
        var (scms, subject) = (workspace.Scms, wanted.Folder);
        var revision = Revisions.Pin(history.Revision, wanted.Scm);
        workspace.ClearUpAfterKills(wanted.Folder);
        scms.Recover(wanted.Folder, () => workspace.Reporter.Approve(subject, "Clear up after an interrupted update"));
        var checkout = scms.Observe(wanted with { Revision = revision, IsExport = policy.IsExport });
        if (checkout.Url is not null)
        {
            scms.Trust(checkout.Url);
        }

        // An existing checkout has no wanted address of its own, but -UrlMap may give it one.
        var mapped = policy.Adjust(wanted with { Url = wanted.Url ?? checkout.Url, Revision = revision });
        wanted = mapped with { Url = wanted.Url is null && mapped.Url == checkout.Url ? null : mapped.Url };

        // Whether all of it is at the revision was not looked at.
        var main = new Project(wanted.Folder, wanted.Scm);
        StepResult? result = null;
        var activity = checkout.Presence == Presence.Checkout ? "Updating the main project" : "Fetching the main project";
        workspace.Run.ForEach(activity, [wanted], place => Path.GetFileName(place.Folder), place =>
            result = workspace.ProjectSync.Perform(main, place, checkout with { IsWhole = false }, policy)
        );
        if (result is null)
        {
            return null;
        }

        workspace.Reporter.Emit(Results.Of(wanted.Folder, ".", wanted.Scm, checkout.Revision, result));
        return history.IsHistorical ? policy with { PointInTime = scms[wanted.Scm].TimeOf(wanted, scms.Observe(wanted)) } : policy;
    }
}

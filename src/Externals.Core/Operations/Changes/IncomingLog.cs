using Externals.Model;
using Externals.Providers;
using Externals.Servers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Emits the commits that the branch of each selected checkout has and the checkout does not.</summary>
public sealed class IncomingLog(Workspace workspace)
{
    public void Report(Selection selection)
    {
        var entries = new SelectedCheckouts(workspace, selection, CheckoutDetails.Identity).Observe();

        // A folder with no checkout has nothing to compare. That is worth an error only to somebody who asked for it.
        if (selection.Names is null)
        {
            entries.RemoveAll(entry => entry.Checkout.Presence is Presence.Missing or Presence.Files);
        }

        CommitLists.Emit(workspace.Run, [.. entries.Select(entry => entry.Project)], index => Read(entries[index]));
    }

    private (Scm?, IReadOnlyList<LogEntry>) Read(SurveyEntry entry)
    {
        var checkout = entry.Required;
        if (checkout.Url is not { } url)
        {
            return (checkout.Scm, []);
        }

        if (entry.Wanted.IsMain)
        {
            workspace.Scms.Trust(url);
        }

        SafeValues.CheckWord("branch", entry.Wanted.Branch);
        try
        {
            return (checkout.Scm, workspace.Scms.LogsOf(checkout.Scm).Incoming(entry.Wanted, checkout));
        }
        catch (ExternalsException error)
            when (entry.Project.Definition is { } definition && OverrideAdvice.For(definition, error) is { } advice)
        {
            throw error.Advise(advice);
        }
    }
}

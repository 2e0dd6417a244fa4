using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>The selected projects in their order, with the submodules that are named or that -Recurse reaches.</summary>
internal sealed class SelectedCheckouts(Workspace workspace, Selection selection, CheckoutDetails details)
{
    public List<SurveyEntry> Observe()
    {
        var survey = Survey.Take(workspace, selection, details);
        var entries = survey.Entries.Concat(NamedSubmodules(survey.Scope));
        if (selection.Recurse)
        {
            entries = entries.SelectMany(entry => SubmodulesOf(entry, survey.Scope, _ => true).Prepend(entry));
        }

        return [.. entries.DistinctBy(entry => entry.Path)];
    }

    /// <summary>They are found through their parents, which need not be selected themselves.</summary>
    private IEnumerable<SurveyEntry> NamedSubmodules(Scope scope)
    {
        if (selection.Names is null)
        {
            return [];
        }

        var named = scope.Chosen.Where(definition => definition.IsSubmodule);
        return named.GroupBy(definition => definition.Owner, definition => definition.OwnPath).SelectMany(paths =>
        {
            var place = new Layout(scope.All).At(paths.Key.Root, paths.Key.Path) with { Scm = paths.Key.Scm };
            var parent = new SurveyEntry(paths.Key, place, workspace.Scms.Observe(place));
            return SubmodulesOf(parent, scope, paths.Contains);
        });
    }

    private List<SurveyEntry> SubmodulesOf(SurveyEntry parent, Scope scope, Func<string, bool> isWanted)
    {
        var entries = new List<SurveyEntry>();
        if (parent.Checkout.Presence == Presence.Checkout && workspace.Scms[parent.Checkout.Scm].Submodules is { } submodules)
        {
            workspace.Run.Attempt(parent.Project, () =>
            {
                foreach (var submodule in submodules.List(parent.Wanted).Where(submodule => isWanted(submodule.Path)))
                {
                    entries.Add(EntryOf(submodule, submodules.DefinitionAt(parent.Project, submodule.Path), scope));
                }
            });
        }

        return entries;
    }

    private SurveyEntry EntryOf(Submodule submodule, Definition definition, Scope scope)
    {
        // Its definition may name a branch to follow. A dot there names none of its own.
        var branch = scope.All.FirstOrDefault(known => known.Path == definition.Path)?.Branch;
        var wanted = submodule.Wanted with { Branch = branch == "." ? null : branch };
        return new SurveyEntry(definition.AsProject(wanted.Scm), wanted, workspace.Scms.Observe(wanted, details));
    }
}

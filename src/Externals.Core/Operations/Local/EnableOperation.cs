using Externals.Model;
using Externals.Platform;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Leaves externals out of this workspace, and brings them back.</summary>
public sealed class EnableOperation(Workspace workspace)
{
    public void Enable(Selection selection, Policy policy)
    {
        var editing = new LocalEditing(workspace, LocalEditing.Select(workspace, selection));
        var edits = editing.Plan(definition => ("Enable and check out", choices => choices.Enable(definition)));
        editing.Emit(editing.Apply(edits, policy));
    }

    public void Disable(Selection selection, Policy policy)
    {
        var scope = LocalEditing.Select(workspace, selection);
        var layout = new Layout(scope.All);
        var paths = scope.Chosen.Select(definition => definition.Path).ToHashSet();

        // What an external defines goes with it. Any other inside it goes first, since it would be left standing.
        var outermost = scope.Chosen.Where(definition => !definition.Owner.Lineage.Any(owner => paths.Contains(owner.Path)));
        foreach (var definition in outermost.OrderByDescending(definition => RelativePath.Ancestors(definition.Path).Count()))
        {
            workspace.Run.Attempt(definition, () => Disable(definition, scope.Main, layout, policy));
        }
    }

    /// <summary>
    /// After definitions were written: an external that has a checkout does not become disabled by the user's own edit.
    /// </summary>
    internal void KeepEnabled(Project main, IEnumerable<Definition> written)
    {
        var present = written.Where(definition => !Folders.IsVacant(definition.FullName));
        var affected = present.Where(LocalFile.Read(main).IsDisabled).ToList();
        if (affected.Count > 0 && LocalFile.PathIn(main) is not null)
        {
            LocalFile.Edit(main, choices => affected.ForEach(choices.Enable), workspace.Run.Cancellation);
        }
    }

    private void Disable(Definition definition, Project main, Layout layout, Policy policy)
    {
        void Store() => LocalFile.Edit(main, choices => choices.Disable(definition), workspace.Run.Cancellation);
        if (definition.Problem is { } problem)
        {
            throw problem;
        }

        var checkout = workspace.Scms.Observe(layout.Of(definition));
        StepResult? result = null;
        if (checkout.Presence != Presence.Missing)
        {
            result = new Orphans(workspace.Run, workspace.Scms, workspace.Sources).RemoveDisabled(definition, layout, policy, Store);
        }
        else if (workspace.Reporter.Approve(definition.Path, "Disable"))
        {
            Store();
            result = new StepResult(definition.IsDisabled ? ExternalAction.Unchanged : ExternalAction.Removed, null, "disabled");
        }

        if (result is not null)
        {
            OverrideWarnings.AboutPlainUpdate(workspace.Reporter, definition);
            workspace.Reporter.Emit(Results.Of(main.Root, definition.Path, checkout.Scm ?? definition.Scm, checkout.Revision, result));
        }
    }
}

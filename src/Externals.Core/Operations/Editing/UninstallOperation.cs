using Externals.Model;
using Externals.Platform;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Removes definitions and their ignore entries, and on request their files.</summary>
public sealed class UninstallOperation(Workspace workspace)
{
    public void Uninstall(Selection selection, bool removesFiles, bool force)
    {
        var scope = workspace.Projects.Select(selection.WithoutMain(workspace.Reporter));
        var chosen = Submodules.Refuse(scope.Chosen, selection, workspace.Run);
        var paths = chosen.Select(definition => definition.Path).ToHashSet();
        var layout = new Layout(scope.All);

        // What an external defines goes with it, and is not edited first. Guests go before their hosts, which leave them standing.
        var outermost = chosen.Where(definition =>
            !definition.Owner.Lineage.Any(owner => owner.Definition is not null && paths.Contains(owner.Path))
        );
        var innerFirst = outermost.OrderByDescending(definition => RelativePath.Ancestors(definition.Path).Count(paths.Contains));
        foreach (var definition in innerFirst)
        {
            workspace.Run.Attempt(definition, () => Uninstall(definition, layout, removesFiles, force));
        }
    }

    private void Uninstall(Definition definition, Layout layout, bool removesFiles, bool force)
    {
        var source = workspace.Sources[definition.Source];
        var edit = new DefinitionEdit(definition, null);

        // A refused path is never touched, but its definition can go.
        var ownsPath = definition.Problem?.Id is not (ErrorId.UnsafePath or ErrorId.AlreadyDefined);
        var place = ownsPath ? layout.Of(definition with { Revision = null }) : null;
        source.CheckEdit(edit);
        void RemoveDefinition() => source.Edit(definition.Owner, [edit]);

        StepResult? result = null;
        if (removesFiles && place is not null && Path.Exists(place.Folder))
        {
            var policy = new Policy { Move = new MoveOptions(force) };
            result = workspace.Applier.Apply(definition.AsProject(null), Planner.Uninstall(place), policy, RemoveDefinition);
        }
        else if (workspace.Reporter.Approve(definition.Path, "Remove the definition"))
        {
            RemoveDefinition();
            result = new StepResult(ExternalAction.Removed, null, Path.Exists(place?.Folder) ? "files kept" : null);
        }

        if (result is null)
        {
            return;
        }

        if (place is not null)
        {
            new IgnoreEntries(workspace.Scms, layout).Set(definition, ignored: false);
            source.Forget(definition.Owner, definition.OwnPath);
        }

        workspace.Reporter.Emit(Results.Of(definition.Owner.Root, definition.Path, definition.Scm, null, result));
    }
}

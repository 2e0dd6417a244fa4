using Externals.Checkouts;
using Externals.Definitions;
using Externals.Files;
using Externals.Planning;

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
        foreach (
            var definition in outermost.OrderByDescending(definition => RelativePath.Ancestors(definition.Path).Count(paths.Contains))
        )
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
        var removal =
            removesFiles && place is not null && Path.Exists(place.Folder)
                ? new Removal(workspace.Run, workspace.Scms, place, "Removing its files", force)
                : null;
        source.CheckEdit(edit);
        removal?.Check();
        var action = removal is null ? "Remove the definition" : "Remove the definition and the files";
        if (!workspace.Reporter.Approve(definition.Path, action))
        {
            return;
        }

        string? detail;
        if (removal is null)
        {
            source.Edit(definition.Owner, [edit]);
            detail = Path.Exists(place?.Folder) ? "files kept" : null;
        }
        else
        {
            var keptTracked = removal.Apply(whenSafe: () => source.Edit(definition.Owner, [edit]));
            workspace.Scms.RemoveEmptyParents(definition);
            detail = keptTracked ? "files deleted, but for those that the project tracks" : "files deleted";
        }

        if (place is not null)
        {
            new IgnoreEntries(workspace.Scms, layout).Set(definition, ignored: false);
            source.Forget(definition.Owner, definition.OwnPath);
        }

        workspace.Reporter.Emit(
            StepRunner.Result(
                definition.Owner.Root,
                definition.Path,
                definition.Scm,
                null,
                new Arrival(ExternalAction.Removed, null, detail)
            )
        );
    }
}

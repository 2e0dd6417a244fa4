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
        var deletes = removesFiles && place is not null && Path.Exists(place.Folder);
        source.CheckEdit(edit);
        if (deletes && !force)
        {
            new WorkGuard(workspace.Scms).EnsureNoWork(place!, "Removing its files");
        }

        if (!workspace.Reporter.Approve(definition.Path, deletes ? "Remove the definition and the files" : "Remove the definition"))
        {
            return;
        }

        source.Edit(definition.Owner, [edit]);
        if (deletes)
        {
            Staging.Remove(place!.Folder, place.Guests);
            workspace.Scms.RemoveEmptyParents(definition);
        }

        if (place is not null)
        {
            new IgnoreEntries(workspace.Scms, layout).Set(definition, ignored: false);
            source.Forget(definition.Owner, definition.OwnPath);
        }

        var detail =
            deletes ? "files deleted"
            : Path.Exists(place?.Folder) ? "files kept"
            : null;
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

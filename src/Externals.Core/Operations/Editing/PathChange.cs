using Externals.Model;
using Externals.Platform;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Gives an external another path.</summary>
internal sealed class PathChange(Workspace workspace)
{
    /// <summary>The definition at another path, which is relative to its owner.</summary>
    public static Definition AtPath(Definition definition, string path, Scope scope)
    {
        // A property stays on its folder, whose relative URLs it depends on.
        if (RelativePath.Below(definition.Folder, path) is not { } target)
        {
            var isTop = definition.Folder.Length == 0;
            var objection = isTop ? "is the project itself" : $"is outside '{definition.Folder}', whose property defines it";
            throw SafePath.Refusal(path, objection);
        }

        var moved = definition with { Target = target };
        if (moved.Path == definition.Path)
        {
            return moved;
        }

        var layout = new Layout(scope.All);
        if (layout.At(moved.Path) is { } other && other.Path != definition.Path)
        {
            throw new DefinitionEdit(null, moved).AlreadyDefined();
        }

        if (layout.At(definition.Owner.Root, definition.Path).OthersInside is [var inner, ..])
        {
            throw new ExternalsException(ErrorId.NotSupported, $"The external '{inner}' lies inside it. Move that one first.");
        }

        if (RelativePath.Below(definition.Path, moved.Path) is not null)
        {
            throw SafePath.Refusal(path, "lies inside the external itself");
        }

        return moved;
    }

    /// <summary>Moves the folder with all its work, and moves it back if the edit then fails.</summary>
    public void MoveAndApply(DefinitionEdit edit, Scope scope, Policy policy)
    {
        var (before, after) = (edit.Before!, edit.Subject);
        var moves = before.Problem is null && !Folders.IsVacant(before.FullName);
        if (moves)
        {
            Rename(before, after, policy);
        }

        var known = scope.All.Where(definition => !ReferenceEquals(definition, before) && !definition.LiesUnder(before)).ToList();
        var isRenameOnly =
            moves
            && Directory.Exists(after.FullName)
            && (before.Url, before.Branch, before.Revision) == (after.Url, after.Branch, after.Revision)
            && SparseFolders.AreSame(before.Folders, after.Folders);
        if (new Editing(workspace).Apply([edit], known, isRenameOnly ? null : policy).Count > 0)
        {
            workspace.Sources[before.Source].Forget(before.Owner, before.OwnPath);
            workspace.Sources[after.Source].Remember(after.Owner, [after]);
        }
        else if (moves && Directory.Exists(after.FullName))
        {
            Rename(after, before, policy);
        }
        else if (moves)
        {
            // A file was taken away to be fetched anew, and that has failed.
            workspace.Reconciler.Reconcile([before], scope.All, policy with { IsQuiet = true });
        }
    }

    private void Rename(Definition from, Definition to, Policy policy)
    {
        var step = Planner.Rename(new Layout([]).Of(from), to.FullName);
        workspace.Applier.Apply(from.AsProject(from.Scm), step, policy with { IsQuiet = true });
    }
}

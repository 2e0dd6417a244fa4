using Externals.Checkouts;
using Externals.Definitions;
using Externals.Files;
using Externals.Planning;

namespace Externals.Operations;

/// <summary>Gives an external another path.</summary>
internal sealed class PathChange(Workspace workspace)
{
    /// <summary>The definition at another path, which is relative to its owner.</summary>
    public static Definition AtPath(Definition definition, string path, Scope scope)
    {
        // A property stays on its folder, whose relative URLs it depends on.
        var moved = definition with
        {
            Target = RelativePath.Below(definition.Folder, path)
                ?? throw SafePath.Refusal(
                    path,
                    definition.Folder.Length == 0
                        ? "is the project itself"
                        : $"is outside '{definition.Folder}', whose property defines it"
                ),
        };
        var layout = new Layout(scope.All);
        return moved.Path == definition.Path ? moved
            : layout.At(moved.Path) is { } other && other.Path != definition.Path
                ? throw new DefinitionEdit(null, moved).AlreadyDefined()
            : layout.At(definition.Owner.Root, definition.Path).Guests is [var guest, ..]
                ? throw new ExternalsException(ErrorId.NotSupported, $"The external '{guest}' lies inside it. Move that one first.")
            : RelativePath.Below(definition.Path, moved.Path) is not null
                ? throw SafePath.Refusal(path, "lies inside the external itself")
            : moved;
    }

    /// <summary>Moves the folder with all its work, and moves it back if the edit then fails.</summary>
    public void MoveAndApply(DefinitionEdit edit, Scope scope, Policy policy)
    {
        var (before, after) = (edit.Before!, edit.Subject);
        var moves = before.Problem is null && !Folders.IsVacant(before.FullName);
        if (moves)
        {
            Rename(before, after);
        }

        var known = scope.All.Where(definition => !ReferenceEquals(definition, before) && !definition.LiesUnder(before)).ToList();
        var isRenameOnly =
            moves
            && Directory.Exists(after.FullName)
            && (before.Url, before.Branch, before.Revision) == (after.Url, after.Branch, after.Revision);
        if (new Editing(workspace).Apply([edit], known, isRenameOnly ? null : policy).Count > 0)
        {
            workspace.Sources[before.Source].Forget(before.Owner, before.OwnPath);
            workspace.Sources[after.Source].Remember(after.Owner, [after]);
        }
        else if (moves && Directory.Exists(after.FullName))
        {
            Rename(after, before);
        }
    }

    private void Rename(Definition from, Definition to)
    {
        _ = Staging.ExistingParent(to.FullName);
        if (!Folders.IsVacant(to.FullName) && !RelativePath.Comparer.Equals(from.Path, to.Path))
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"'{to.FullName}' is in the way. Move it elsewhere, or choose another path."
            );
        }

        if (workspace.Scms.TrackedFromOutside(from.FullName) is [_, ..] tracked)
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"The project around it tracks files there: {WorkGuard.Name(tracked)}. Move those with its SCM, and pass -NoUpdate."
            );
        }

        if (File.Exists(from.FullName))
        {
            // Subversion cannot move a file external, so it is fetched anew.
            new WorkGuard(workspace.Scms).EnsureNoWork(new Layout([]).Of(from), "Moving the file external");
            File.Delete(from.FullName);
            return;
        }

        Folders.DeleteEmpty(to.FullName, Path.GetDirectoryName(to.FullName)!);
        Directory.CreateDirectory(Path.GetDirectoryName(to.FullName)!);
        var checkout = workspace.Scms.Observe(new Wanted(from.FullName, from.Scm, null));
        if (checkout.Presence == Presence.Checkout)
        {
            workspace.Scms[checkout.Scm].Rename(from.FullName, to.FullName);
        }
        else
        {
            Folders.Move(from.FullName, to.FullName);
        }

        workspace.Scms.RemoveEmptyParents(from);
    }
}

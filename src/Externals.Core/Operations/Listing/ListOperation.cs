using Externals.Platform;

namespace Externals.Operations;

/// <summary>Emits definitions as objects.</summary>
public static class ListOperation
{
    /// <summary>The selected projects that have a folder to run a command in.</summary>
    public static IReadOnlyList<External> Folders(Workspace workspace, Selection selection)
    {
        var scope = workspace.Projects.Select(selection);
        List<External> found = selection.IncludesMain ? [scope.Main.ToExternal()] : [];
        var folderExternals = scope.WithNested.Where(definition => !definition.IsDisabled && !File.Exists(definition.FullName));
        foreach (var definition in folderExternals)
        {
            workspace.Run.Attempt(definition, () =>
            {
                if (definition.Problem is not null)
                {
                    throw definition.Problem;
                }

                if (Platform.Folders.IsVacant(definition.FullName))
                {
                    throw new ExternalsException(ErrorId.NotCheckedOut, "It is not checked out. Run Update-Externals first.");
                }

                found.Add(definition.ToExternal());
            });
        }

        return found;
    }

    /// <summary>
    /// One that cannot be followed is reported too, and one whose path is refused is only reported, so that no script acts on that
    /// path.
    /// </summary>
    public static void Emit(Run run, Scope scope, Selection selection)
    {
        var definitions = selection.Recurse ? scope.WithNested : scope.Chosen;
        foreach (var definition in definitions)
        {
            if (definition.Problem?.Id != ErrorId.UnsafePath)
            {
                run.Reporter.Emit(definition.ToExternal());
            }

            if (definition.Problem is { } problem)
            {
                run.Reporter.Fail(problem.About(definition.Path), definition.ToExternal());
            }
        }
    }
}

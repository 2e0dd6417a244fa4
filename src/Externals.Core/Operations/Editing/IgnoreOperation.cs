using Externals.Model;
using Externals.Platform;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Gives every external of a manifest its ignore entry.</summary>
public sealed class IgnoreOperation(Workspace workspace)
{
    public void Ignore(string root)
    {
        var reading = workspace.Sources.Read([workspace.Projects.Require(root)], recurse: false);
        reading.ReportProblems(workspace.Reporter);
        var entries = new IgnoreEntries(workspace.Scms, new Layout(reading.Definitions));
        var inManifest = reading.Definitions.Where(definition => definition.Source == DefinitionKind.Manifest);
        foreach (var definition in inManifest)
        {
            workspace.Run.Attempt(definition, () =>
            {
                if (definition.Problem is not null)
                {
                    throw definition.Problem;
                }

                if (workspace.Reporter.Approve(definition.Path, "Ignore"))
                {
                    var isAdded = entries.Set(definition, ignored: true);
                    var action = isAdded ? ExternalAction.Ignored : ExternalAction.Unchanged;
                    workspace.Reporter.Emit(Results.Of(root, definition.Path, definition.Scm, null, new StepResult(action, null)));
                }
            });
        }
    }
}

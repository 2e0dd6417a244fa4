using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using Externals.Operations;

namespace Externals.Commands;

/// <summary>Completes the paths of the externals.</summary>
public sealed class ExternalNameCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        return new Completion(wordToComplete, fakeBoundParameters).Offer(Externals);
    }

    private static IEnumerable<(string, string?)> Externals(Workspace workspace, Selection selection) =>
        workspace
            .Sources.ReadTree(workspace.Projects.Open(selection.Root), selection.Recurse)
            .Definitions.Where(definition => definition.Problem?.Id != ErrorId.UnsafePath)
            .Select(definition => definition.ToExternal())
            .Select(external => (external.Path, external.Url));
}

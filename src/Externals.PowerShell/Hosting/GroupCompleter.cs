using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using Externals.Operations;

namespace Externals.Commands;

/// <summary>Completes the names of groups.</summary>
public sealed class GroupCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        return new Completion(wordToComplete, fakeBoundParameters).Offer(Groups);
    }

    private static IEnumerable<(string, string?)> Groups(Workspace workspace, Selection selection) =>
        workspace
            .Sources.ReadTree(workspace.Projects.Open(selection.Root), selection.Recurse)
            .Definitions.SelectMany(definition => definition.Groups, (definition, group) => (Group: group, definition.Path))
            .GroupBy(member => member.Group, member => member.Path, StringComparer.OrdinalIgnoreCase)
            .Select(members => (members.Key, (string?)string.Join(", ", members)));
}

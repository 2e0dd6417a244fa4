using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsCommon.Get, "ExternalsDiff", DefaultParameterSetName = ByName)]
[OutputType(typeof(ExternalDiff))]
public sealed class GetExternalsDiffCommand : SelectingCmdlet
{
    [Parameter(ParameterSetName = ByName, Position = 0)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ExternalNameCompleter))]
    public override string[]? Name { get; set; }

    [Parameter]
    public SwitchParameter IncludeUntracked { get; set; }

    [Parameter]
    public SwitchParameter SkipMain { get; set; }

    protected override void EndProcessing() =>
        ForEachSelection(
            (tools, selection) => new DiffOperation(tools.Workspace, IncludeUntracked).Report(selection with { SkipMain = SkipMain })
        );
}

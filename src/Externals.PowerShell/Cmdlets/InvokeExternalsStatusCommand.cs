using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "ExternalsStatus", DefaultParameterSetName = ByName)]
[Alias("Get-ExternalsStatus")]
[OutputType(typeof(ExternalStatus))]
public sealed class InvokeExternalsStatusCommand : SelectingNetworkCmdlet
{
    [Parameter(ParameterSetName = ByName, Position = 0)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ExternalNameCompleter))]
    public override string[]? Name { get; set; }

    [Parameter]
    public SwitchParameter Remote { get; set; }

    [Parameter]
    public SwitchParameter SkipMain { get; set; }

    protected override void EndProcessing() =>
        ForEachSelection(
            (tools, selection) => new StatusOperation(tools.Workspace).Report(selection with { SkipMain = SkipMain }, Remote)
        );
}

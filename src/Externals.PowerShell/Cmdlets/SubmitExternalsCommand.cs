using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsLifecycle.Submit, "Externals", SupportsShouldProcess = true, DefaultParameterSetName = ByName)]
[OutputType(typeof(ExternalResult))]
public sealed class SubmitExternalsCommand : SelectingNetworkCmdlet
{
    [Parameter(Mandatory = true)]
    public string Message { get; set; } = "";

    [Parameter(ParameterSetName = ByName)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ExternalNameCompleter))]
    public override string[]? Name { get; set; }

    [Parameter]
    public SwitchParameter Push { get; set; }

    [Parameter]
    public SwitchParameter SkipMain { get; set; }

    protected override void EndProcessing() =>
        ForEachSelection(
            (tools, selection) => new SubmitOperation(tools.Workspace).Submit(selection with { SkipMain = SkipMain }, Message, Push)
        );
}

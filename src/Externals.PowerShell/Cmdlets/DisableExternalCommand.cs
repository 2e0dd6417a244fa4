using System.Management.Automation;
using Externals.Model;
using Externals.Operations;
using Externals.Sync;

namespace Externals.Commands;

[Cmdlet(VerbsLifecycle.Disable, "External", SupportsShouldProcess = true, DefaultParameterSetName = ByName)]
[OutputType(typeof(ExternalResult))]
public sealed class DisableExternalCommand : SelectingNetworkCmdlet
{
    [Parameter(ParameterSetName = ByName, Position = 0)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ExternalNameCompleter))]
    public override string[]? Name { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    protected override void EndProcessing()
    {
        RequireSelection();
        var policy = new Policy { Move = new MoveOptions(Force), Recurse = Recurse };
        ForEachSelection((tools, selection) => new EnableOperation(tools.Workspace).Disable(selection, policy));
    }
}

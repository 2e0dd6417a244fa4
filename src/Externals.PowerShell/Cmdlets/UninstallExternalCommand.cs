using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsLifecycle.Uninstall, "External", SupportsShouldProcess = true, DefaultParameterSetName = ByName)]
[OutputType(typeof(ExternalResult))]
public sealed class UninstallExternalCommand : SelectingCmdlet
{
    [Parameter(ParameterSetName = ByName, Position = 0)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ExternalNameCompleter))]
    public override string[]? Name { get; set; }

    [Parameter]
    public SwitchParameter RemoveFiles { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    protected override void EndProcessing()
    {
        RequireSelection();
        ForEachSelection((tools, selection) => new UninstallOperation(tools.Workspace).Uninstall(selection, RemoveFiles, Force));
    }
}

using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsData.Convert, "Externals", SupportsShouldProcess = true, DefaultParameterSetName = ByName)]
[OutputType(typeof(ExternalChange))]
public sealed class ConvertExternalsCommand : SelectingNetworkCmdlet
{
    [Parameter(Mandatory = true)]
    public DefinitionKind To { get; set; }

    [Parameter(ParameterSetName = ByName)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ExternalNameCompleter))]
    public override string[]? Name { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Destination { get; set; }

    protected override void EndProcessing()
    {
        var destination = Destination is null ? null : ResolvePath(Destination);
        ForEachSelection((tools, selection) =>
            new ConvertOperation(tools.Workspace, tools.Converters).Convert(selection, To, destination)
        );
    }
}

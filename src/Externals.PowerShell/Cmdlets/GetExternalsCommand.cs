using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsCommon.Get, "Externals", DefaultParameterSetName = ByName)]
[Alias("Get-External")]
[OutputType(typeof(External))]
public sealed class GetExternalsCommand : SelectingNetworkCmdlet
{
    [Parameter(ParameterSetName = ByName, Position = 0)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ExternalNameCompleter))]
    public override string[]? Name { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(RevisionCompleter))]
    public string? Revision { get; set; }

    protected override void EndProcessing() =>
        ForEachSelection(
            (tools, selection) => ListOperation.Emit(tools.Workspace.Run, tools.TreeReader.Select(selection, Revision), selection),
            allowsUrl: true
        );
}

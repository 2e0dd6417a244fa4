using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsCommon.New, "ExternalsTag", SupportsShouldProcess = true)]
[OutputType(typeof(ExternalResult))]
public sealed class NewExternalsTagCommand : NetworkCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    public string Tag { get; set; } = "";

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Message { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Root { get; set; }

    protected override void EndProcessing()
    {
        var root = RootFrom(Root);
        Operate(tools => new TagOperation(tools.Workspace, tools.TreeReader).Tag(root(tools.Workspace), Tag, Message));
    }
}

using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsData.Update, "ExternalsUrl", SupportsShouldProcess = true)]
[OutputType(typeof(ExternalChange))]
public sealed class UpdateExternalsUrlCommand : NetworkCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public string? From { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public string? To { get; set; }

    [Parameter]
    public SwitchParameter Relative { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Message { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Root { get; set; }

    [Parameter]
    public SwitchParameter Recurse { get; set; }

    protected override void EndProcessing()
    {
        var root = RootFrom(Root, allowsUrl: true);
        var request = new MoveRequest(From, To, Relative, Recurse, Message);
        Operate(tools => new ServerMove(tools.TreeReader).Apply(root(tools.Workspace), request));
    }
}

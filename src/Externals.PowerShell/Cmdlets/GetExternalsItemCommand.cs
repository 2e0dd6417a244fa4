using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsCommon.Get, "ExternalsItem")]
[OutputType(typeof(ExternalItem))]
public sealed class GetExternalsItemCommand : NetworkCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public string? Root { get; set; }

    [Parameter]
    public SwitchParameter Recurse { get; set; }

    [Parameter]
    public ListDepth? Depth { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Revision { get; set; }

    protected override void EndProcessing()
    {
        var root = RootFrom(Root, allowsUrl: true);
        var defaultDepth = Recurse ? ListDepth.Infinity : ListDepth.Immediates;
        var depth = Depth ?? defaultDepth;
        Operate(tools => new ItemListing(tools.TreeReader, depth, Recurse).List(root(tools.Workspace), Revision));
    }
}

using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsCommon.Get, "ExternalsHistory")]
[OutputType(typeof(ExternalsRun))]
public sealed class GetExternalsHistoryCommand : ExternalsCmdlet
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Root { get; set; }

    protected override void EndProcessing()
    {
        var root = RootFrom(Root, mayBeNew: true);
        Operate(tools => new HistoryOperation(tools.Workspace).List(root(tools.Workspace)));
    }
}

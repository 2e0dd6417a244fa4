using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsCommon.Clear, "ExternalsHistory", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class ClearExternalsHistoryCommand : ExternalsCmdlet
{
    [Parameter]
    [NumberAsDays]
    public TimeSpan OlderThan { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Root { get; set; }

    protected override void EndProcessing()
    {
        var root = RootFrom(Root, mayBeNew: true);
        Operate(tools => new HistoryOperation(tools.Workspace).Clear(root(tools.Workspace), OlderThan));
    }
}

using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsData.Update, "ExternalsIgnore", SupportsShouldProcess = true)]
[OutputType(typeof(ExternalResult))]
public sealed class UpdateExternalsIgnoreCommand : ExternalsCmdlet
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Root { get; set; }

    protected override void EndProcessing()
    {
        var root = RootFrom(Root);
        Operate(tools => new IgnoreOperation(tools.Workspace).Ignore(root(tools.Workspace)));
    }
}

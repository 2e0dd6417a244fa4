using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsCommon.Undo, "Externals", SupportsShouldProcess = true)]
[OutputType(typeof(ExternalResult))]
public sealed class UndoExternalsCommand : ExternalsCmdlet
{
    [Parameter(Position = 0, ValueFromPipelineByPropertyName = true)]
    [ValidateRange(1, int.MaxValue)]
    public int? Id { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [ValidateNotNullOrEmpty]
    public string? Root { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    protected override void ProcessRecord()
    {
        if (MyInvocation.ExpectingInput && Id is null)
        {
            const string Message = "The piped object has no Id. Pipe in the output of Get-ExternalsHistory.";
            throw Terminate(new ExternalsException(ErrorId.InvalidArgument, Message), null);
        }

        var root = RootFrom(Root, mayBeNew: true);
        Operate(tools => new UndoOperation(tools.Workspace).Undo(root(tools.Workspace), Id, Force));
    }
}

using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsLifecycle.Submit, "Externals", SupportsShouldProcess = true, DefaultParameterSetName = ByName)]
[OutputType(typeof(ExternalResult))]
public sealed class SubmitExternalsCommand : SelectingNetworkCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public string? Message { get; set; }

    [Parameter(ParameterSetName = ByName)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ExternalNameCompleter))]
    public override string[]? Name { get; set; }

    [Parameter]
    public SwitchParameter IncludeUntracked { get; set; }

    [Parameter]
    public SwitchParameter Push { get; set; }

    [Parameter]
    public SwitchParameter SkipMain { get; set; }

    protected override void EndProcessing()
    {
        if (Message is null && (!Push || IncludeUntracked))
        {
            const string Advice = "A commit needs a message. Give one, or pass -Push alone to push what is committed already.";
            throw Terminate(new ExternalsException(ErrorId.InvalidArgument, Advice), null);
        }

        var request = new SubmitRequest(Message, Push, IncludeUntracked);
        ForEachSelection(
            (tools, selection) => new SubmitOperation(tools.Workspace).Submit(selection with { SkipMain = SkipMain }, request)
        );
    }
}

using System.Management.Automation;
using Externals.Model;
using Externals.Operations;
using Externals.Sync;

namespace Externals.Commands;

[Cmdlet(VerbsCommon.Lock, "External", SupportsShouldProcess = true, DefaultParameterSetName = ByName)]
[OutputType(typeof(External))]
public sealed class LockExternalCommand : SelectingNetworkCmdlet
{
    [Parameter(ParameterSetName = ByName, Position = 0)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ExternalNameCompleter))]
    public override string[]? Name { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(RevisionCompleter))]
    public string? Revision { get; set; }

    [Parameter(ParameterSetName = ByName)]
    public SwitchParameter All { get; set; }

    [Parameter]
    public SwitchParameter UseCurrentBranch { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    protected override void EndProcessing()
    {
        if (All && Name is [var stray])
        {
            var advice = $"-All takes no name. If '{stray}' is a revision, write -Revision before it.";
            throw Terminate(new ExternalsException(ErrorId.SelectionRequired, advice), null);
        }

        RequireSelection(All);
        var policy = new Policy { Move = new MoveOptions(Force), Recurse = Recurse };
        ForEachSelection((tools, selection) =>
            new SetOperation(tools.Workspace).Lock(selection, Revision, UseCurrentBranch, policy, tools.TreeReader)
        );
    }
}

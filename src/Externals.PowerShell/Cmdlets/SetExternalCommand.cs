using System.Management.Automation;
using Externals.Checkouts;
using Externals.Operations;
using Externals.Planning;

namespace Externals.Commands;

[Cmdlet(VerbsCommon.Set, "External", SupportsShouldProcess = true, DefaultParameterSetName = ByName)]
[OutputType(typeof(External))]
public sealed class SetExternalCommand : SelectingNetworkCmdlet
{
    [Parameter(ParameterSetName = ByName, Position = 0)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ExternalNameCompleter))]
    public override string[]? Name { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Repository { get; set; }

    [Parameter]
    public string? Branch { get; set; }

    [Parameter]
    public string? Revision { get; set; }

    [Parameter]
    public Scm? Scm { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? NewPath { get; set; }

    [Parameter]
    public SwitchParameter NoUpdate { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    protected override void EndProcessing()
    {
        RequireSelection();
        var newPath = NewPath is null || Root is not null ? NewPath : ResolvePath(NewPath);
        var change = new DefinitionChange(
            Repository,
            IsGiven(nameof(Branch)) ? Branch ?? "" : null,
            IsGiven(nameof(Revision)) ? Revision ?? "" : null,
            Scm,
            newPath
        );
        if (change == new DefinitionChange())
        {
            throw Terminate(
                new ExternalsException(
                    ErrorId.InvalidArgument,
                    "Say what to change: -Repository, -Branch, -Revision, -Scm or -NewPath."
                ),
                null
            );
        }

        var repository = Repository is null ? null : RepositoryFrom(Repository);
        var policy = NoUpdate
            ? null
            : new Policy { Move = new MoveOptions(Force, ResetsBranch: change.Branch == ""), Recurse = Recurse };
        ForEachSelection(
            (tools, selection) =>
                new SetOperation(tools.Workspace).Set(
                    selection,
                    change with
                    {
                        Repository = repository?.Invoke(selection.Root),
                    },
                    policy
                )
        );
    }
}

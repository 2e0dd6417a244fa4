using System.Management.Automation;
using Externals.Model;
using Externals.Operations;
using Externals.Sync;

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
    [ArgumentCompleter(typeof(BranchCompleter))]
    public string? Branch { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(RevisionCompleter))]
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
        var change = new DefinitionChange(Repository, Given(nameof(Branch), Branch), Given(nameof(Revision), Revision), Scm, newPath);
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
        ForEachSelection((tools, selection) =>
        {
            var changeInProject = change with { Repository = repository?.Invoke(selection.Root) };
            new SetOperation(tools.Workspace).Set(selection, changeInProject, policy);
        });
    }

    /// <summary>Null for a parameter that was left out. One given as <c>$null</c> is empty, which removes the value.</summary>
    private string? Given(string parameter, string? value)
    {
        if (!IsGiven(parameter))
        {
            return null;
        }

        return value ?? "";
    }
}

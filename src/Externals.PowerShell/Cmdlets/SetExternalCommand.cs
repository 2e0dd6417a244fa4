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
    [ArgumentCompleter(typeof(GroupCompleter))]
    public string[]? NewGroup { get; set; }

    [Parameter]
    public SwitchParameter Optional { get; set; }

    [Parameter]
    public string[]? Folder { get; set; }

    [Parameter]
    public SwitchParameter Local { get; set; }

    [Parameter]
    public SwitchParameter NoUpdate { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    protected override void EndProcessing()
    {
        RequireSelection();
        var newPath = NewPath is null || Root is not null ? NewPath : ResolvePath(NewPath);
        var change = new DefinitionChange(Repository, Given(nameof(Branch), Branch), Given(nameof(Revision), Revision), Scm, newPath)
        {
            Parts = new PartsChange(
                Given(nameof(NewGroup), NewGroup),
                IsGiven(nameof(Optional)) ? Optional.IsPresent : null,
                Given(nameof(Folder), Folder)
            ),
        };
        if (change == new DefinitionChange())
        {
            throw Terminate(
                new ExternalsException(
                    ErrorId.InvalidArgument,
                    "Say what to change: -Repository, -Branch, -Revision, -Scm, -NewPath, -NewGroup, -Optional or -Folder."
                ),
                null
            );
        }

        if (Local && change != new DefinitionChange(change.Repository, change.Branch, change.Revision))
        {
            const string Advice = "-Local overrides only -Repository, -Branch and -Revision. Leave the other values out.";
            throw Terminate(new ExternalsException(ErrorId.InvalidArgument, Advice), null);
        }

        var repository = Repository is null ? null : RepositoryFrom(Repository);
        var policy = NoUpdate
            ? null
            : new Policy { Move = new MoveOptions(Force, ResetsBranch: change.Branch == ""), Recurse = Recurse };
        ForEachSelection((tools, selection) =>
        {
            var changeInProject = change with { Repository = repository?.Invoke(selection.Root) };
            if (Local)
            {
                var values = new LocalOverride(changeInProject.Repository, change.Branch, change.Revision);
                new OverrideOperation(tools.Workspace).Set(selection, values, policy);
            }
            else
            {
                new SetOperation(tools.Workspace).Set(selection, changeInProject, policy);
            }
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

    /// <summary>The same for a list.</summary>
    private string[]? Given(string parameter, string[]? values) =>
        IsGiven(parameter) ? [.. (values ?? []).Where(value => !string.IsNullOrEmpty(value))] : null;
}

using System.Management.Automation;
using Externals.Model;
using Externals.Operations;
using Externals.Sync;

namespace Externals.Commands;

[Cmdlet(VerbsCommon.Switch, "ExternalsBranch", SupportsShouldProcess = true)]
[OutputType(typeof(ExternalResult))]
public sealed class SwitchExternalsBranchCommand : NetworkCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ArgumentCompleter(typeof(BranchCompleter))]
    public string Branch { get; set; } = "";

    [Parameter]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ExternalNameCompleter))]
    public string[]? Name { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(GroupCompleter))]
    public string[]? Group { get; set; }

    [Parameter]
    public SwitchParameter Create { get; set; }

    [Parameter]
    public SwitchParameter Rebase { get; set; }

    [Parameter]
    public SwitchParameter Prune { get; set; }

    [Parameter]
    public SwitchParameter Recurse { get; set; }

    [Parameter]
    public SwitchParameter SkipSubmodules { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Root { get; set; }

    protected override void EndProcessing()
    {
        var root = RootFrom(Root);
        var policy = new Policy
        {
            Move = new MoveOptions(Force, Rebase, CreatesBranch: Create) { SkipsSubmodules = SkipSubmodules },
            Prune = Prune,
            Recurse = Recurse,
        };
        var named = new Selection("", Name)
        {
            Groups = Group ?? [],
            Recurse = Recurse,
            Location = Location,
            Wildcard = SelectingCmdlet.Matcher,
        };
        Operate(tools =>
        {
            var folder = root(tools.Workspace);
            var along = named.Names is null ? null : named with { Root = folder };
            new UpdateOperation(tools.Workspace).Switch(folder, Branch, policy, along);
        });
    }
}

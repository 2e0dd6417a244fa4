using System.Collections;
using System.Management.Automation;
using Externals.Model;
using Externals.Operations;
using Externals.Sync;

namespace Externals.Commands;

[Cmdlet(VerbsData.Update, "Externals", SupportsShouldProcess = true, DefaultParameterSetName = ByName)]
[OutputType(typeof(ExternalResult))]
public sealed class UpdateExternalsCommand : SelectingNetworkCmdlet, IHistoryParameters
{
    [Parameter(ParameterSetName = ByName, Position = 0)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ExternalNameCompleter))]
    public override string[]? Name { get; set; }

    [Parameter]
    public SwitchParameter Rebase { get; set; }

    [Parameter]
    public SwitchParameter Prune { get; set; }

    [Parameter]
    public SwitchParameter SkipMain { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(RevisionCompleter))]
    public string? Revision { get; set; }

    [Parameter]
    public DateTime? AsOf { get; set; }

    [Parameter]
    public SwitchParameter Historical { get; set; }

    [Parameter]
    public IDictionary? UrlMap { get; set; }

    [Parameter]
    public SwitchParameter SkipSubmodules { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    protected override void EndProcessing() =>
        ForEachSelection((tools, selection) =>
        {
            var past = this.ToHistoryOptions();
            var policy = new Policy
            {
                Move = new MoveOptions(Force, Rebase) { SkipsSubmodules = SkipSubmodules },
                Prune = Prune,
                Recurse = Recurse,
                UrlMap = this.ToUrlMap(tools.Workspace),
            };
            new UpdateOperation(tools.Workspace).Update(selection with { SkipMain = SkipMain }, past, policy);
        });
}

using System.Collections;
using System.Management.Automation;
using Externals.Model;
using Externals.Operations;
using Externals.Sync;

namespace Externals.Commands;

[Cmdlet(VerbsData.Export, "Externals", SupportsShouldProcess = true, DefaultParameterSetName = ByName)]
[OutputType(typeof(ExternalResult))]
public sealed class ExportExternalsCommand : SelectingNetworkCmdlet, IHistoryParameters
{
    [Parameter(ParameterSetName = ByName, Position = 0)]
    [ValidateNotNullOrEmpty]
    public string? Repository { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public string? Destination { get; set; }

    [Parameter(ParameterSetName = ByName)]
    [ValidateNotNullOrEmpty]
    public string? Branch { get; set; }

    [Parameter(ParameterSetName = ByName)]
    public Scm? Scm { get; set; }

    [Parameter(ParameterSetName = ByName)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ExternalNameCompleter))]
    public override string[]? Name { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(GroupCompleter))]
    public string[]? SkipGroup { get; set; }

    [Parameter]
    public SwitchParameter NoMetadata { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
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

    /// <summary>Here -Group adds optional externals, as it does to a checkout.</summary>
    private protected override IReadOnlyList<string> SelectedGroups => [];

    protected override void EndProcessing()
    {
        var destination = Destination is null ? null : ResolvePath(Destination);
        Policy PolicyFor(ProviderRegistry tools) =>
            new()
            {
                IsExport = true,
                Move = new MoveOptions(Force) { SkipsSubmodules = SkipSubmodules },
                Recurse = Recurse,
                Groups = new GroupChoice(Group ?? [], SkipGroup ?? []),
                UrlMap = this.ToUrlMap(tools.Workspace),
            };
        var lacksRepository = Repository is null && (Branch is not null || Scm is not null);
        var hasTwoSources = Repository is not null && Root is not null;
        if (lacksRepository || hasTwoSources)
        {
            throw Terminate(
                new ExternalsException(ErrorId.InvalidArgument, "Give either a repository, with its -Branch and -Scm, or -Root."),
                null
            );
        }

        if (Repository is null)
        {
            ForEachSelection(
                (tools, selection) =>
                    new CheckoutOperation(tools.Workspace).ExportExternals(
                        selection,
                        destination,
                        this.ToHistoryOptions(),
                        PolicyFor(tools),
                        !NoMetadata
                    )
            );
            return;
        }

        var request = new CheckoutRequest(ResolveRepository(Repository), destination, Location)
        {
            Branch = Branch,
            Scm = Scm,
            KeepsMetadata = !NoMetadata,
        };
        var selection = NamedSelection();
        Operate(tools => new CheckoutOperation(tools.Workspace).Fetch(request, selection, this.ToHistoryOptions(), PolicyFor(tools)));
    }
}

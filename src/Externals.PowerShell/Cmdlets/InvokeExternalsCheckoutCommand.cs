using System.Collections;
using System.Management.Automation;
using Externals.Model;
using Externals.Operations;
using Externals.Sync;

namespace Externals.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "ExternalsCheckout", SupportsShouldProcess = true)]
[OutputType(typeof(ExternalResult))]
public sealed class InvokeExternalsCheckoutCommand : NetworkCmdlet, IHistoryParameters
{
    [Parameter(Mandatory = true, Position = 0)]
    public string Repository { get; set; } = "";

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public string? Destination { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Branch { get; set; }

    [Parameter]
    public Scm? Scm { get; set; }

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
    [ValidateNotNullOrEmpty]
    public string[]? Group { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? SkipGroup { get; set; }

    [Parameter]
    public SwitchParameter Recurse { get; set; }

    [Parameter]
    public SwitchParameter SaveRepository { get; set; }

    [Parameter]
    public SwitchParameter SkipSubmodules { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    protected override void EndProcessing()
    {
        var request = new CheckoutRequest(
            ResolveRepository(Repository),
            Destination is null ? null : ResolvePath(Destination),
            Location
        )
        {
            Branch = Branch,
            Scm = Scm,
            SavesRepository = SaveRepository,
        };
        Operate(tools =>
            new CheckoutOperation(tools.Workspace).Fetch(
                request,
                new Selection(""),
                this.ToHistoryOptions(),
                new Policy
                {
                    Move = new MoveOptions(Force) { SkipsSubmodules = SkipSubmodules },
                    Recurse = Recurse,
                    Groups = new GroupChoice(Group ?? [], SkipGroup ?? []),
                    UrlMap = this.ToUrlMap(tools.Workspace),
                }
            )
        );
    }
}

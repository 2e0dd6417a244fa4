using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsCommon.Get, "ExternalsLog", DefaultParameterSetName = ByName)]
[OutputType(typeof(ExternalCommit))]
public sealed class GetExternalsLogCommand : SelectingNetworkCmdlet
{
    [Parameter(ParameterSetName = ByName, Position = 0)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ExternalNameCompleter))]
    public override string[]? Name { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ReleaseCompleter))]
    public string? From { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ReleaseCompleter))]
    public string? To { get; set; }

    [Parameter]
    public SwitchParameter SkipMain { get; set; }

    protected override void EndProcessing()
    {
        if (From is null && To is not null)
        {
            throw Terminate(new ExternalsException(ErrorId.InvalidArgument, "-To ends a range. Give its start with -From."), null);
        }

        ForEachSelection((tools, selection) => Report(tools, selection with { SkipMain = SkipMain }), allowsUrl: From is not null);
    }

    private void Report(ProviderRegistry tools, Selection selection)
    {
        if (From is null)
        {
            new IncomingLog(tools.Workspace).Report(selection);
            return;
        }

        using var log = new ReleaseLog(tools.TreeReader);
        log.Report(selection, From, To ?? "HEAD");
    }
}

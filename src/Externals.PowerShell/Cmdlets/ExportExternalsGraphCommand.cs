using System.Management.Automation;
using Externals.Graphs;

namespace Externals.Commands;

[Cmdlet(VerbsData.Export, "ExternalsGraph")]
[OutputType(typeof(string))]
public sealed class ExportExternalsGraphCommand : AuditingCmdlet
{
    [Parameter]
    public GraphFormat Format { get; set; }

    protected override void EndProcessing() =>
        Inspect((audit, root, reporter) => new Graph(audit).Draw(root, Format, Recurse, Remote).ToList().ForEach(reporter.Emit));
}

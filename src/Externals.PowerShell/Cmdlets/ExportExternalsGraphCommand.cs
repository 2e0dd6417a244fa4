using System.Management.Automation;
using Externals.Operations;

namespace Externals.Commands;

[Cmdlet(VerbsData.Export, "ExternalsGraph")]
[OutputType(typeof(string))]
public sealed class ExportExternalsGraphCommand : AuditingCmdlet
{
    [Parameter]
    public GraphFormat Format { get; set; }

    protected override void EndProcessing() =>
        Inspect((audit, root, reporter) =>
        {
            var lines = new Graph(audit).Draw(root, Format, Recurse, Remote).ToList();
            foreach (var line in lines)
            {
                reporter.Emit(line);
            }
        });
}

using System.Management.Automation;

namespace Externals.Commands;

[Cmdlet(VerbsDiagnostic.Test, "Externals")]
[OutputType(typeof(ExternalFinding), typeof(bool))]
public sealed class TestExternalsCommand : AuditingCmdlet
{
    [Parameter]
    public SwitchParameter Quiet { get; set; }

    protected override void EndProcessing() =>
        Inspect(
            (audit, root, reporter) =>
            {
                var findings = audit.Findings(root, Recurse, Remote);
                if (Quiet)
                {
                    reporter.Emit(findings.Count == 0);
                    return;
                }

                foreach (var finding in findings)
                {
                    reporter.Emit(finding);
                }
            }
        );
}

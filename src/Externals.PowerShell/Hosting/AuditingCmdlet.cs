using System.Management.Automation;
using Externals.Operations;
using Externals.Platform;

namespace Externals.Commands;

/// <summary>A cmdlet that judges all the definitions of a working copy or a URL.</summary>
public abstract class AuditingCmdlet : NetworkCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public string? Root { get; set; }

    [Parameter]
    public SwitchParameter Remote { get; set; }

    [Parameter]
    public SwitchParameter Recurse { get; set; }

    private protected void Inspect(Action<Audit, string, IReporter> operation)
    {
        var root = RootFrom(Root, allowsUrl: true);
        Operate(tools => operation(tools.Audit, root(tools.Workspace), tools.Workspace.Reporter));
    }
}

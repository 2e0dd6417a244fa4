using System.Management.Automation;
using Externals.Model;
using Externals.Platform;

namespace Externals.Commands;

/// <summary>The parameters of every cmdlet that may reach a server.</summary>
internal interface INetworkParameters
{
    int ThrottleLimit { get; }

    PSCredential? Credential { get; }

    SwitchParameter TrustOptions { get; }
}

public abstract class NetworkCmdlet : ExternalsCmdlet, INetworkParameters
{
    [Parameter]
    [ValidateRange(1, 256)]
    [PSDefaultValue(Value = Run.DefaultThrottleLimit)]
    public int ThrottleLimit { get; set; } = Run.DefaultThrottleLimit;

    [Parameter]
    [Credential]
    public PSCredential? Credential { get; set; }

    [Parameter]
    public SwitchParameter TrustOptions { get; set; }
}

using System.Management.Automation;
using System.Net;
using Externals.Model;

namespace Externals.Commands;

internal static class Credentials
{
    // GetNetworkCredential would cut DOMAIN\user in two, and servers want it whole.
    public static Credential? ToCredential(this PSCredential? credential) =>
        credential?.UserName is { Length: > 0 } user
            ? new Credential(user, new NetworkCredential("", credential.Password).Password)
            : null;
}

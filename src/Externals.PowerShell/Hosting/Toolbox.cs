using System.Management.Automation;
using Externals.Running;
using Externals.Svn;

namespace Externals.Commands;

/// <summary>Wires the core to the SCMs for one run.</summary>
internal sealed class Toolbox
{
    public Toolbox(Run run, PSCredential? credential = null)
    {
        Network = new Network(run, credential.ToCredential());
        Subversion = new Subversion(run, Network);
    }

    public Network Network { get; }

    public Subversion Subversion { get; }
}

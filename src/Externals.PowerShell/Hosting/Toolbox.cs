using System.Management.Automation;
using Externals.Checkouts;
using Externals.Definitions;
using Externals.Git;
using Externals.GitModules;
using Externals.Manifests;
using Externals.Moving;
using Externals.Operations;
using Externals.Remote;
using Externals.Running;
using Externals.Svn;
using Externals.Svn.Pinning;
using Externals.Svn.Properties;
using Externals.Svn.Remote;

namespace Externals.Commands;

/// <summary>Wires the core to the SCMs and the kinds of definition, for one run.</summary>
internal sealed class Toolbox
{
    public Toolbox(Run run, PSCredential? credential = null)
    {
        Network = new Network(run, credential.ToCredential());
        Subversion = new Subversion(run, Network);
        var scms = new Scms(run, Network, [new GitScm(run, Network), new SvnScm(Subversion)]);
        var submodules = new GitModuleSource(run, scms, new Gitlinks(run, Network));
        Workspace = new Workspace(
            run,
            scms,
            new DefinitionSources(run, scms, [new ManifestSource(run), new SvnPropertySource(Subversion), submodules])
        )
        {
            Pinners = [new SvnPinner(Subversion)],
        };
        Trees = new Trees(
            Workspace,
            [new GitRepositoryReader(run, Network), new SvnReader(Subversion)],
            SvnPropertySource.DefinitionsOf
        );
        ServerMove = new ServerMove(Trees, new SvnDefinitionStore(Subversion), new GitAddresses(run, Network));
    }

    public Network Network { get; }

    public Subversion Subversion { get; }

    public Workspace Workspace { get; }

    public Trees Trees { get; }

    public ServerMove ServerMove { get; }
}

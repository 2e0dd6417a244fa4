using System.Management.Automation;
using Externals.Formats;
using Externals.Git;
using Externals.Operations;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;
using Externals.Svn;
using Externals.Svn.Auditing;
using Externals.Svn.Pinning;
using Externals.Svn.Properties;
using Externals.Svn.Remote;
using Externals.Sync;

namespace Externals.Commands;

/// <summary>Lists the providers: it wires the core to the SCMs and the kinds of definition, for one run.</summary>
internal sealed class ProviderRegistry
{
    public ProviderRegistry(Run run, PSCredential? credential = null)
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
        TreeReader = new TreeReader(
            Workspace,
            [new GitRepositoryReader(run, Network), new SvnReader(Subversion)],
            SvnPropertySource.DefinitionsOf
        );
        ServerMove = new ServerMove(TreeReader, new SvnDefinitionStore(Subversion), new GitAddresses(run, Network));
    }

    public Network Network { get; }

    public Subversion Subversion { get; }

    public Workspace Workspace { get; }

    public TreeReader TreeReader { get; }

    public ServerMove ServerMove { get; }

    public Audit Audit => new(TreeReader, [new GitAudit(Workspace.Run, Network), new SvnAudit(Subversion)]);
}

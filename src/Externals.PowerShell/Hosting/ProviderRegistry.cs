using System.Management.Automation;
using Externals.Git;
using Externals.Manifests;
using Externals.Model;
using Externals.Operations;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;
using Externals.Svn;
using Externals.Svn.Auditing;
using Externals.Svn.Properties;
using Externals.Svn.Remote;
using Externals.Sync;

namespace Externals.Commands;

/// <summary>Lists the providers: it wires the core to the SCMs and the kinds of definition, for one run.</summary>
internal sealed class ProviderRegistry
{
    private readonly Gitlinks gitlinks;

    public ProviderRegistry(Run run, PSCredential? credential = null)
    {
        Network = new Network(run, credential.ToCredential());
        Subversion = new Subversion(run, Network);
        gitlinks = new Gitlinks(run, Network);
        var scms = new Scms(run, Network, [new GitScm(run, Network), new SvnScm(Subversion)]);
        IDefinitionSource[] sources =
        [
            new ManifestSource(run),
            new SvnPropertySource(Subversion),
            new GitModuleSource(run, scms, gitlinks),
        ];
        Workspace = new Workspace(run, scms, new DefinitionSources(run, scms, sources));
    }

    public Network Network { get; }

    public Subversion Subversion { get; }

    public Workspace Workspace { get; }

    public TreeReader TreeReader =>
        field ??= new(Workspace, [new GitRepositoryReader(Workspace.Run, Network), new SvnReader(Subversion)]);

    public Audit Audit => new(TreeReader, [new GitAudit(Workspace.Run, Network), new SvnAudit(Subversion)]);

    public IDefinitionConverter[] Converters => [new PropertyConverter(TreeReader), new SubmoduleConverter(Workspace, gitlinks)];

    public static IReadOnlyList<ScmConventions> ListConventions() => [new GitConventions(), new SvnConventions()];
}

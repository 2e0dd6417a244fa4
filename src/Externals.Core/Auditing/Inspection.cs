using Externals.Checkouts;
using Externals.Definitions;
using Externals.Manifests;
using Externals.Remote;

namespace Externals.Auditing;

/// <summary>A main project and its definitions in tree order, from a working copy or a repository.</summary>
/// <param name="Top">The project; what is wanted has a URL only if there is no working copy.</param>
/// <param name="Source">Where the project is from.</param>
/// <param name="Reading">The definitions.</param>
/// <param name="MainSection">The manifest's <c>[.]</c>.</param>
internal sealed record Inspection(TreeTop Top, Checkout Source, Reading Reading, ManifestSection? MainSection)
{
    /// <summary>Without <paramref name="asksServers"/> no external's server is reached, so only those on disk show what they define.</summary>
    public static Inspection Take(Trees trees, string root, bool recurse, bool asksServers)
    {
        var (workspace, walk) = (trees.Workspace, new TreeWalk(trees, Reach.Definitions, recurse));
        if (Trees.IsRepository(root))
        {
            var top = trees.Open(root, null);
            var snapshot = trees.Read(top.Wanted, Reach.Definitions);
            var own = trees.DefinitionsIn(snapshot, top.Project, readsFiles: true);
            var isReadable = !own.Problems.Any(problem => problem.Source == DefinitionKind.Manifest);
            return new Inspection(
                top,
                new Checkout(Presence.Checkout, top.Project.Scm)
                {
                    Url = snapshot.Origin.Url,
                    RepositoryRoot = snapshot.Origin.Repository,
                },
                asksServers
                    ? walk.From(top.Project, snapshot, own).Reading
                    : own with
                    {
                        Definitions = DefinitionChecks.Apply(own.Definitions, null),
                    },
                isReadable && snapshot.Document(Manifest.FileName) is { } document
                    ? new Manifest(document, Manifest.FileName).Main
                    : null
            );
        }

        var main = workspace.Projects.Require(root);
        var checkout = workspace.Scms.Observe(Layout.Main(main));
        var reading = asksServers
            ? walk.From(main, Outline(checkout), workspace.Sources.Read([main], recurse)).Reading
            : workspace.Sources.ReadTree(main, recurse);
        return new Inspection(new TreeTop(main, Layout.Main(main)), checkout, reading, Manifest.MainSectionIn(root));
    }

    /// <summary>Just enough of a working copy to tell an external that leads back to it.</summary>
    private static Snapshot? Outline(Checkout checkout) =>
        checkout is { Scm: { } scm, Url: { } url }
            ? new(
                new Origin(scm, url, ItemKind.Directory, url, checkout.Revision)
                {
                    Branch = checkout.Branch,
                    DefaultBranch = checkout.DefaultBranch,
                },
                [],
                _ => []
            )
            : null;
}

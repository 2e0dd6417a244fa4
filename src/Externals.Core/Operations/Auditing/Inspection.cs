using Externals.Formats;
using Externals.Model;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>A main project and its definitions in tree order, from a working copy or a repository.</summary>
/// <param name="Top">The project; what is wanted has a URL only if there is no working copy.</param>
/// <param name="Source">Where the project is from.</param>
/// <param name="Reading">The definitions.</param>
/// <param name="MainSection">The manifest's <c>[.]</c>.</param>
internal sealed record Inspection(TreeTop Top, Checkout Source, Reading Reading, ManifestSection? MainSection)
{
    /// <summary>
    /// The folders further down a Subversion URL that have a manifest, such as the branches and tags of a repository.
    /// </summary>
    public IReadOnlyList<string> ProjectsBelow { get; private init; } = [];

    /// <summary>
    /// Without <paramref name="asksServers"/> no external's server is reached, so only those on disk show what they define.
    /// </summary>
    public static Inspection Take(TreeReader treeReader, string root, bool recurse, bool asksServers)
    {
        if (TreeReader.IsRepository(root))
        {
            return OfRepository(treeReader, treeReader.Open(root, null), recurse, asksServers, manifestOnly: false);
        }

        var workspace = treeReader.Workspace;
        var walk = new TreeWalk(treeReader, Reach.Definitions, recurse);
        var main = workspace.Projects.Require(root);
        var checkout = workspace.Scms.Observe(Wanted.ForMain(main));
        var reading = asksServers
            ? walk.From(main, Outline(checkout), workspace.Sources.Read([main], recurse)).Reading
            : workspace.Sources.ReadTree(main, recurse);
        return new Inspection(new TreeTop(main, Wanted.ForMain(main)), checkout, reading, Manifest.MainSectionIn(root));
    }

    /// <summary>One of <see cref="ProjectsBelow"/>, without its properties, which this inspection has.</summary>
    public Inspection Below(TreeReader treeReader, string folder, bool recurse, bool asksServers)
    {
        var url = SvnUrl.Append(Top.Wanted.Url!, folder);
        var top = new TreeTop(Top.Project with { Root = url }, Top.Wanted with { Url = url });
        return OfRepository(treeReader, top, recurse, asksServers, manifestOnly: true);
    }

    private static Inspection OfRepository(TreeReader treeReader, TreeTop top, bool recurse, bool asksServers, bool manifestOnly)
    {
        var snapshot = treeReader.Read(top.Wanted, Reach.Definitions);
        var own = treeReader.DefinitionsIn(snapshot, top.Project, readsFiles: true);
        var isReadable = !own.Problems.Any(problem => problem.Source == DefinitionKind.Manifest);
        if (manifestOnly)
        {
            // Nobody has said that such a folder is a project, so a file of another format is no flaw there.
            own = new Reading(
                [.. own.Definitions.Where(definition => definition.Source == DefinitionKind.Manifest)],
                [.. own.Problems.Where(problem => problem.Source == DefinitionKind.Manifest && !OtherFormats.IsCauseOf(problem.Error))]
            );
        }

        var source = new Checkout(Presence.Checkout, top.Project.Scm)
        {
            Url = snapshot.Origin.Url,
            RepositoryRoot = snapshot.Origin.Repository,
        };
        var reading = asksServers
            ? new TreeWalk(treeReader, Reach.Definitions, recurse).From(top.Project, snapshot, own).Reading
            : own with { Definitions = DefinitionChecks.Apply(own.Definitions, null) };
        var mainSection = isReadable ? MainSectionOf(snapshot) : null;
        var looksBelow = !manifestOnly && top.Project.Scm == Scm.Svn;
        return new Inspection(top, source, reading, mainSection) { ProjectsBelow = looksBelow ? FoldersWithManifest(snapshot) : [] };
    }

    private static ManifestSection? MainSectionOf(Snapshot snapshot)
    {
        var document = snapshot.Document(Manifest.FileName);
        return document is null ? null : new Manifest(document, Manifest.FileName).Main;
    }

    private static List<string> FoldersWithManifest(Snapshot snapshot) =>
        snapshot
            .Entries.Where(entry => entry.Path.EndsWith("/" + Manifest.FileName, StringComparison.Ordinal))
            .Select(entry => RelativePath.Parent(entry.Path))
            .InPathOrder(folder => folder)
            .ToList();

    /// <summary>Just enough of a working copy to tell an external that leads back to it.</summary>
    private static Snapshot? Outline(Checkout checkout)
    {
        if (checkout is not { Scm: { } scm, Url: { } url })
        {
            return null;
        }

        var origin = new Origin(scm, url, ItemKind.Directory, url, checkout.Revision)
        {
            Branch = checkout.Branch,
            DefaultBranch = checkout.DefaultBranch,
        };
        return new Snapshot(origin, Entries: [], Content: _ => []);
    }
}

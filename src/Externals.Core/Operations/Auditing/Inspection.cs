using Externals.Manifests;
using Externals.Model;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>A main project and its definitions in tree order, from a working copy or a repository.</summary>
/// <param name="Top">The project; what is wanted has a URL only if there is no working copy.</param>
/// <param name="IsInTag">Whether the project is a tag's folder, or lies in one.</param>
/// <param name="Reading">The definitions.</param>
/// <param name="MainSection">The manifest's <c>[.]</c>.</param>
internal sealed record Inspection(TreeTop Top, bool IsInTag, Reading Reading, ManifestSection? MainSection)
{
    /// <summary>
    /// The folders further down a URL that have a manifest, such as the branches and tags of a repository.
    /// </summary>
    public IReadOnlyList<string> ProjectsBelow { get; private init; } = [];

    /// <summary>Where a working copy is from.</summary>
    public string? Url { get; private init; }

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
        var addresses = checkout.Scm.FolderAddresses();
        var isInTag = checkout.Url is { } url && addresses?.IsInTag(url, addresses.RootOf(checkout)) == true;
        return new Inspection(new TreeTop(main, Wanted.ForMain(main)), isInTag, reading, Manifest.MainSectionIn(root))
        {
            Url = checkout.Url,
        };
    }

    /// <summary>One of <see cref="ProjectsBelow"/>, without its properties, which this inspection has.</summary>
    public Inspection Below(TreeReader treeReader, string folder, bool recurse, bool asksServers)
    {
        var url = UrlPaths.Append(Top.Wanted.RequireUrl(), folder);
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

        var addresses = top.Project.Scm.FolderAddresses();
        var isInTag = addresses?.IsInTag(snapshot.Origin.Url, snapshot.Origin.Repository) == true;
        var reading = asksServers
            ? new TreeWalk(treeReader, Reach.Definitions, recurse).From(top.Project, snapshot, own).Reading
            : own with { Definitions = DefinitionChecks.Apply(own.Definitions, null) };
        var mainSection = isReadable ? MainSectionOf(snapshot) : null;
        var looksBelow = !manifestOnly && addresses is not null;
        return new Inspection(top, isInTag, reading, mainSection) { ProjectsBelow = looksBelow ? FoldersWithManifest(snapshot) : [] };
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

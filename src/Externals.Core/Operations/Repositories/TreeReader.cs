using Externals.Manifests;
using Externals.Model;
using Externals.Providers;
using Externals.Servers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Reads whole trees of definitions, from a working copy or straight from the repositories.</summary>
/// <param name="workspace">The run.</param>
/// <param name="readers">One for each SCM.</param>
public sealed class TreeReader(Workspace workspace, IReadOnlyList<IRepositoryReader> readers)
{
    public Workspace Workspace => workspace;

    /// <summary>Whether a root is a URL, or the path of a repository that is no working copy.</summary>
    public static bool IsRepository(string root)
    {
        if (!RepositoryUrl.IsLocalPath(root))
        {
            return true;
        }

        var isProject = ScmFolder.KindAt(root) is not null || File.Exists(Manifest.In(root));
        return !isProject && ScmDetection.FromUrl(root) is not null;
    }

    /// <summary>
    /// The definitions in tree order. A working copy with no revision is read offline. Otherwise an external that cannot be read
    /// has the reason as its <see cref="Definition.Problem"/>.
    /// </summary>
    public Reading Read(string root, string? revision, bool recurse)
    {
        if (revision is null && !IsRepository(root))
        {
            return workspace.Sources.ReadTree(workspace.Projects.Require(root), recurse);
        }

        return Walk(Open(root, revision), Reach.Definitions, recurse).Reading;
    }

    /// <summary>Like <see cref="Projects.Select(Selection)"/>, for any root and revision.</summary>
    public Scope Select(Selection selection, string? revision)
    {
        if (revision is null && !IsRepository(selection.Root))
        {
            return workspace.Projects.Select(selection);
        }

        var top = Open(selection.Root, revision);
        var reading = Walk(top, Reach.Definitions, selection.Recurse).Reading;
        var location = top.Project.IsRemote ? null : selection.Location;
        var chosen = (selection with { Location = location }).Pick(reading, workspace.Reporter);
        return new Scope(top.Project, reading.Definitions, chosen);
    }

    /// <summary>
    /// Asks the server about one definition; it fails if the server, the repository, the branch or the revision is not there.
    /// </summary>
    public Origin Probe(Definition definition)
    {
        var wanted = AddressOf(definition);
        return ReaderOf(wanted).Describe(wanted);
    }

    /// <summary>
    /// The main project of a root, and where its repository has it. With no revision, a working copy is taken at its own.
    /// </summary>
    public TreeTop Open(string root, string? revision)
    {
        SafeValues.CheckWord("revision", revision);
        if (IsRepository(root))
        {
            workspace.Scms.Trust(root);
            var scm = workspace.Scms.Detect(root);
            var url = Addresses.Resolve(root, scm, null, root);
            var place = new Wanted("", scm, url) { Revision = Revisions.Pin(revision, scm) };
            return new TreeTop(new Project(WithScheme(url), scm), place);
        }

        var main = workspace.Projects.Require(root);
        if (main.Scm is null)
        {
            throw new ExternalsException(
                ErrorId.NotCheckedOut,
                $"'{root}' is no working copy, so it has no repository to ask. Pass the repository's URL as -Root."
            );
        }

        var checkout = workspace.Scms.Observe(Wanted.ForMain(main));
        var wanted = new Layout([]).Of(main) with { Url = checkout.Url };
        if (checkout.Problem is not null)
        {
            throw checkout.Problem;
        }

        workspace.Scms.Trust(checkout.Url ?? root);
        return new TreeTop(main, ReaderOf(wanted).InHistoryOf(wanted, checkout, revision));
    }

    internal Snapshot Read(Wanted wanted, Reach reach) => ReaderOf(wanted).Read(wanted, reach);

    internal Walked Walk(TreeTop top, Reach reach, bool recurse) =>
        new TreeWalk(this, reach, recurse).From(top.Project, Read(top.Wanted, reach));

    internal Reading DefinitionsIn(Snapshot snapshot, Project owner, bool readsFiles) =>
        new SnapshotDefinitions(snapshot, owner).Read(workspace.Sources, readsFiles);

    /// <summary>What to ask for, once the definition is known to be harmless.</summary>
    internal Wanted AddressOf(Definition definition)
    {
        if (definition.Url is not { } url)
        {
            throw definition.Problem ?? definition.Unresolved();
        }

        SafeValues.Check(url, definition.Branch, definition.Revision, workspace.Run.TrustOptions);
        SafeValues.CheckWord("revision", definition.PegRevision);

        // A submodule's branch may be ".", and plays no part once a commit is pinned.
        var branch = definition is { IsSubmodule: true, Branch: "." } ? null : definition.Branch;
        var scm = definition.Scm ?? workspace.Scms.Detect(url);
        return new Layout([]).Of(definition.Shared() with { Scm = scm, Branch = branch });
    }

    /// <summary>A project is remote when its root has a scheme, which a local path and <c>host:path</c> lack.</summary>
    private static string WithScheme(string url)
    {
        if (RepositoryUrl.HasScheme(url))
        {
            return url;
        }

        if (RepositoryUrl.IsLocalPath(url))
        {
            return UrlPaths.FromPath(url);
        }

        var path = RepositoryUrl.PathOf(url);
        var host = url[..^(path.Length + 1)];
        return $"ssh://{host}/{path.TrimStart('/')}";
    }

    private IRepositoryReader ReaderOf(Wanted wanted) => readers.First(reader => reader.Kind == wanted.Scm);
}

/// <summary>A main project, and the place in a repository to read it from.</summary>
public sealed record TreeTop(Project Project, Wanted Wanted);

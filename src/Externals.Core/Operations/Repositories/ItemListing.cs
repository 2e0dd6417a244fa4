using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Operations;

/// <summary>
/// Lists a tree through its externals: its own items, then each external's, followed by those of the externals in it.
/// </summary>
public sealed class ItemListing(TreeReader treeReader, ListDepth depth, bool recurse)
{
    private Workspace Workspace => treeReader.Workspace;

    public void List(string root, string? revision)
    {
        var reach = new Reach(depth == ListDepth.Infinity, ListsItems: true);
        var onDisk = revision is null && !TreeReader.IsRepository(root) ? Workspace.Projects.Require(root) : null;
        Project main;
        Snapshot? snapshot = null;
        if (onDisk is { Scm: null })
        {
            main = onDisk;
            Workspace.Reporter.Warn($"'{root}' is no working copy, so only its externals are listed.");
        }
        else
        {
            var top = treeReader.Open(root, revision);
            main = top.Project;
            snapshot = treeReader.Read(top.Wanted, reach);
            EmitOwn(snapshot);
        }

        if (depth == ListDepth.Empty)
        {
            return;
        }

        var own = onDisk is null ? null : OfWorkingCopy(main, snapshot);
        var (reading, snapshots) = new TreeWalk(treeReader, reach, recurse).From(main, snapshot, own);
        reading.ReportProblems(Workspace.Reporter);
        var externals = reading.Definitions.Where(definition => !definition.IsSubmodule);
        foreach (var definition in externals)
        {
            Workspace.Run.Attempt(definition, () =>
            {
                if (definition.Problem is not null)
                {
                    throw definition.Problem;
                }

                var ownerUrl = snapshots.GetValueOrDefault(definition.Owner.Path)?.Origin.Url ?? root;
                EmitExternal(snapshots[definition.Path], definition, parentUrl: definition.FolderUrl ?? ownerUrl);
            });
        }
    }

    /// <summary>The properties are the repository's, as for svn; the manifest counts before it is committed.</summary>
    private Reading OfWorkingCopy(Project main, Snapshot? snapshot) =>
        Reading.Join([
            Workspace.Sources[DefinitionKind.Manifest].Read([main]),
            snapshot is null ? Reading.Empty : treeReader.DefinitionsIn(snapshot, main, readsFiles: false),
        ]);

    private void EmitOwn(Snapshot snapshot)
    {
        foreach (var entry in Listed(snapshot))
        {
            Workspace.Reporter.Emit(entry);
        }
    }

    private void EmitExternal(Snapshot snapshot, Definition definition, string parentUrl)
    {
        var isFile = snapshot.Origin.Kind == ItemKind.File;
        foreach (var entry in Listed(snapshot))
        {
            var item = entry with
            {
                Path = isFile ? definition.Path : RelativePath.Join(definition.Path, entry.Path),
                ExternalParentUrl = RepositoryUrl.Mask(parentUrl),
                ExternalTarget = definition.Target,
            };
            Workspace.Reporter.Emit(item);
        }
    }

    private IEnumerable<ExternalItem> Listed(Snapshot snapshot)
    {
        var isFile = snapshot.Origin.Kind == ItemKind.File;
        return snapshot.Entries.Where(entry => isFile || IsWithinDepth(entry)).InPathOrder(entry => entry.Path);
    }

    private bool IsWithinDepth(ExternalItem entry) =>
        depth switch
        {
            ListDepth.Empty => false,
            ListDepth.Files => entry.Kind == ItemKind.File && !entry.Path.Contains('/'),
            ListDepth.Immediates => !entry.Path.Contains('/'),
            _ => true,
        };
}

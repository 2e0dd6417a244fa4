using Externals.Definitions;
using Externals.Files;
using Externals.Operations;
using Externals.Urls;

namespace Externals.Remote;

/// <summary>Lists a tree through its externals: its own items, then each external's, followed by those of the externals in it.</summary>
public sealed class ItemListing(Trees trees, ListDepth depth, bool recurse)
{
    private Workspace Workspace => trees.Workspace;

    public void List(string root, string? revision)
    {
        var reach = new Reach(depth == ListDepth.Infinity, ListsItems: true);
        var onDisk = revision is null && !Trees.IsRepository(root) ? Workspace.Projects.Require(root) : null;
        var top = onDisk is { Scm: null } ? null : trees.Open(root, revision);
        var (main, snapshot) = (top?.Project ?? onDisk!, top is null ? null : trees.Read(top.Wanted, reach));
        if (snapshot is null)
        {
            Workspace.Reporter.Warn($"'{root}' is no working copy, so only its externals are listed.");
        }
        else
        {
            Emit(snapshot, null);
        }

        if (depth == ListDepth.Empty)
        {
            return;
        }

        var (reading, snapshots) = new TreeWalk(trees, reach, recurse).From(
            main,
            snapshot,
            onDisk is null ? null : OfWorkingCopy(main, snapshot)
        );
        reading.ReportProblems(Workspace.Reporter);
        foreach (var definition in reading.Definitions.Where(definition => definition.Source != DefinitionKind.GitModule))
        {
            Workspace.Run.Attempt(definition, () =>
                Emit(
                    definition.Problem is null ? snapshots[definition.Path] : throw definition.Problem,
                    definition,
                    definition.FolderUrl ?? snapshots.GetValueOrDefault(definition.Owner.Path)?.Origin.Url ?? root
                )
            );
        }
    }

    /// <summary>The properties are the repository's, as for svn; the manifest counts before it is committed.</summary>
    private Reading OfWorkingCopy(Project main, Snapshot? snapshot) =>
        Reading.Join([
            Workspace.Sources[DefinitionKind.Manifest].Read([main]),
            snapshot is null ? Reading.Empty : trees.DefinitionsIn(snapshot, main, readsFiles: false),
        ]);

    private void Emit(Snapshot snapshot, Definition? definition, string? parentUrl = null)
    {
        var isFile = snapshot.Origin.Kind == ItemKind.File;
        var shown = snapshot.Entries.Where(entry =>
            isFile
            || depth switch
            {
                ListDepth.Empty => false,
                ListDepth.Files => entry.Kind == ItemKind.File && !entry.Path.Contains('/'),
                ListDepth.Immediates => !entry.Path.Contains('/'),
                _ => true,
            }
        );
        foreach (var entry in shown.InPathOrder(entry => entry.Path))
        {
            Workspace.Reporter.Emit(
                definition is null
                    ? entry
                    : entry with
                    {
                        Path = isFile ? definition.Path : RelativePath.Join(definition.Path, entry.Path),
                        ExternalParentUrl = RepositoryUrl.Mask(parentUrl!),
                        ExternalTarget = definition.Target,
                    }
            );
        }
    }
}

using System.Text;
using Externals.Model;
using Externals.Providers;

namespace Externals.Operations;

/// <summary>Re-points every definition below a URL in one commit. Externals are not followed.</summary>
internal sealed class RepositoryMove(TreeReader treeReader, Repointing repointing)
{
    public void Apply(string root, string message)
    {
        var top = treeReader.Open(root, null);
        var scm = top.Project.Scm;
        if (treeReader.Workspace.Scms[scm].DefinitionStore is not { } store)
        {
            throw new ExternalsException(
                ErrorId.NotSupported,
                $"'{root}' is a {scm.Conventions()?.Names[0]} repository, which cannot be changed by its URL. "
                    + "Clone it, run the command there, and push."
            );
        }

        var snapshot = treeReader.Read(top.Wanted, Reach.Definitions);
        var edits = OfProperties(snapshot, top.Project)
            .Concat(OfFiles(snapshot))
            .InPathOrder(edit => edit.Replacement.Path)
            .Where(edit => repointing.Approve(edit.DefinedIn, edit.Changes))
            .ToList();
        if (edits.Count == 0)
        {
            return;
        }

        var replacements = edits.ConvertAll(edit => edit.Replacement);
        var revision = store.Commit(top.Wanted.RequireUrl(), snapshot.Origin, replacements, message);
        foreach (var edit in edits)
        {
            repointing.Emit(edit.DefinedIn, edit.Changes, revision);
        }
    }

    private IEnumerable<Edit> OfProperties(Snapshot snapshot, Project main)
    {
        var reading = treeReader.DefinitionsIn(snapshot, main, readsFiles: false);
        reading.ReportProblems(treeReader.Workspace.Reporter);
        if (treeReader.Workspace.Sources.PropertyOf(main.Scm) is not { } source)
        {
            return [];
        }

        var folders = reading.Definitions.Select(definition => definition.Folder).Distinct();
        return folders.Select(folder => OfProperty(source, snapshot, folder));
    }

    private Edit OfProperty(IDefinitionProperty source, Snapshot snapshot, string folder)
    {
        var result = repointing.Property(source, snapshot.Properties[folder], snapshot.Origin.Repository, RelativePath.Shown(folder));
        var content = Encoding.UTF8.GetBytes(result.Value);
        return new Edit(new Replacement(source.Kind, folder, content), result.Changes);
    }

    /// <summary>The URL may be a whole repository, with a manifest on every branch.</summary>
    private IEnumerable<Edit> OfFiles(Snapshot snapshot)
    {
        var files = snapshot
            .Entries.Select(entry => entry.Path)
            .Where(path => DefinitionFiles.All.Contains(RelativePath.LastSegment(path)))
            .ToList();
        return treeReader.Workspace.Run.Map(files, path => OfFile(snapshot, path)).OfType<Edit>();
    }

    private Edit? OfFile(Snapshot snapshot, string path)
    {
        // A file that cannot be fetched ends it all, so that a bad connection does not leave half a move.
        var document = snapshot.Document(path);
        if (document is null)
        {
            return null;
        }

        var source = treeReader.Workspace.Sources.Files.First(file => file.Kind.Conventions().Name == RelativePath.LastSegment(path));
        List<LineChange> changes = [];
        var isRepointed = treeReader.Workspace.Run.Attempt(snapshot.Origin.Url, path, () =>
            changes = repointing.File(source, document, path, stays: _ => false)
        );
        return isRepointed ? new Edit(new Replacement(source.Kind, path, document.ToBytes()), changes) : null;
    }

    private sealed record Edit(Replacement Replacement, IReadOnlyList<LineChange> Changes)
    {
        public string DefinedIn => RelativePath.Shown(Replacement.Path);
    }
}

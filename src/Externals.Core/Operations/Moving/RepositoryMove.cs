using System.Text;
using Externals.Formats;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Operations;

/// <summary>Re-points every definition below a Subversion URL in one commit. Externals are not followed.</summary>
internal sealed class RepositoryMove(TreeReader treeReader, ISvnDefinitionStore svn, Repointing repointing)
{
    public void Apply(string root, string message)
    {
        var top = treeReader.Open(root, null);
        if (top.Project.Scm != Scm.Svn)
        {
            throw new ExternalsException(
                ErrorId.NotSupported,
                $"'{root}' is a git repository, which cannot be changed by its URL. Clone it, run the command there, and push."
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

        var revision = svn.Commit(top.Wanted.Url!, snapshot.Origin, [.. edits.Select(edit => edit.Replacement)], message);
        foreach (var edit in edits)
        {
            repointing.Emit(edit.DefinedIn, edit.Changes, revision);
        }
    }

    private IEnumerable<Edit> OfProperties(Snapshot snapshot, Project main)
    {
        var reading = treeReader.DefinitionsIn(snapshot, main, readsFiles: false);
        reading.ReportProblems(treeReader.Workspace.Reporter);
        var folders = reading.Definitions.Select(definition => definition.Folder).Distinct();
        return folders.Select(folder => OfProperty(snapshot, folder));
    }

    private Edit OfProperty(Snapshot snapshot, string folder)
    {
        var result = repointing.Property(snapshot.Properties[folder], snapshot.Origin.Repository, RelativePath.Shown(folder));
        var content = Encoding.UTF8.GetBytes(result.Value.ToString());
        return new Edit(new Replacement(DefinitionKind.SvnProperty, folder, content), result.Changes);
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

        var kind = RelativePath.LastSegment(path) == Manifest.FileName ? DefinitionKind.Manifest : DefinitionKind.GitModule;
        List<LineChange> changes = [];
        var isRepointed = treeReader.Workspace.Run.Attempt(snapshot.Origin.Url, path, () =>
            changes = repointing.File(kind, document, path, stays: _ => false)
        );
        return isRepointed ? new Edit(new Replacement(kind, path, document.ToBytes()), changes) : null;
    }

    private sealed record Edit(Replacement Replacement, IReadOnlyList<LineChange> Changes)
    {
        public string DefinedIn => RelativePath.Shown(Replacement.Path);
    }
}

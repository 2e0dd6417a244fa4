using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Git;

/// <summary>
/// Definitions that are entries of <c>.gitmodules</c>. git itself checks them out, so nothing is remembered about them.
/// </summary>
public sealed class GitModuleSource(Run run, Scms scms, IGitlinks gitlinks) : IDefinitionFile
{
    public DefinitionKind Kind => DefinitionKind.GitModule;

    /// <summary>The entries of a file that belongs to <paramref name="owner"/>, whose own address relative URLs start from.</summary>
    public static IEnumerable<Definition> DefinitionsOf(GitModulesFile file, Project owner, string? ownerUrl) =>
        from section in file.Sections()
        let path = section["path"]
        where path is not null
        select new Definition(owner, DefinitionKind.GitModule, RelativePath.Normalize(path), section["url"] ?? "")
        {
            Line = section.FirstLine + 1,
            Text = path,
            Alias = section.Name == path ? null : section.Name,
            Scm = Scm.Git,
            Branch = section["branch"],
            FolderUrl = ownerUrl,
        };

    public Reading Read(IReadOnlyList<Project> owners) =>
        Reading.OfFiles(owners, Kind, GitModulesFile.FileName, (owner, document, file) =>
        {
            var checkout = owner.Scm == Scm.Git ? scms.Observe(new Wanted(owner.Folder, Scm.Git, null)) : null;
            var pins = checkout?.Presence == Presence.Checkout ? gitlinks.Read(owner.Folder) : null;
            return DefinitionsOf(new GitModulesFile(document, file), owner, checkout?.Url)
                .Select(definition => definition with { Revision = pins?.GetValueOrDefault(definition.Target) });
        });

    public IEnumerable<Definition> ReadFrom(Snapshot snapshot, TextDocument document, string file, Project owner) =>
        DefinitionsOf(new GitModulesFile(document, file), owner, snapshot.Origin.Url)
            .Select(definition => definition with { Revision = snapshot.Pins.GetValueOrDefault(definition.Target) });

    public List<LineChange> Repoint(TextDocument document, string file, Func<string, string?, string?> newAddress)
    {
        var entries = new GitModulesFile(document, file);
        var changes = new List<LineChange>();
        foreach (var section in entries.Sections())
        {
            if (newAddress(RelativePath.Normalize(section["path"] ?? "?"), section["url"]) is not { } url)
            {
                continue;
            }

            var before = document.Lines.ToList();
            entries.Set(section.Name, "url", url);

            // A value that was continued over several lines is now on one.
            var first = before.Zip(document.Lines).TakeWhile(pair => pair.First == pair.Second).Count();
            var replaced = before.Skip(first).Take(before.Count - document.Lines.Count + 1).Select(line => line.Text);
            changes.Add(new LineChange(first + 1, string.Join('\n', replaced), document.Lines[first].Text, LineChange.Repointed));
        }

        return changes;
    }

    public void CheckEdit(DefinitionEdit edit) => TextFile.EnsureWritable(FileOf(edit.Subject.Owner));

    public void Edit(Project owner, IReadOnlyList<DefinitionEdit> edits) =>
        TextFile.Edit(FileOf(owner), document => Apply(owner, document, edits), run.Cancellation, deleteIfEmpty: true);

    public IReadOnlyList<Replacement> Preview(Project owner, IReadOnlyList<DefinitionEdit> edits)
    {
        var document = TextFile.Read(FileOf(owner)) ?? new TextDocument([]);
        Apply(owner, document, edits);
        return [new Replacement(Kind, GitModulesFile.FileName, document.ToBytes())];
    }

    public IReadOnlyList<string> Remembered(Project owner) => [];

    public void Remember(Project owner, IReadOnlyList<Definition> checkedOut) { }

    public void Forget(Project owner, string path) { }

    private static string FileOf(Project owner) => Path.Join(owner.Folder, GitModulesFile.FileName);

    private static void Apply(Project owner, TextDocument document, IReadOnlyList<DefinitionEdit> edits)
    {
        var file = new GitModulesFile(document, FileOf(owner));
        foreach (var edit in edits)
        {
            var section = file.Find((edit.Before ?? edit.Subject).Target);
            if (edit.After is not { } after)
            {
                file.Remove(section ?? throw edit.Gone());
                continue;
            }

            if (edit.Before is not null && section is null)
            {
                throw edit.Gone();
            }

            if (edit.Before is null && section is not null)
            {
                throw edit.AlreadyDefined();
            }

            var name = section?.Name ?? file.Add(after.Alias ?? after.Target);
            if (edit.Before?.Target != after.Target)
            {
                file.Set(name, "path", after.Target);
            }

            file.Set(name, "url", after.Repository);
            file.Set(name, "branch", after.Branch);
        }
    }
}

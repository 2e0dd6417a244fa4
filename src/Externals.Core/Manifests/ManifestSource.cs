using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Manifests;

/// <summary>Definitions that are sections of an <c>.externals</c> file.</summary>
public sealed class ManifestSource(Run run) : IDefinitionFile
{
    public DefinitionKind Kind => DefinitionKind.Manifest;

    /// <summary>The definitions of a manifest that belongs to <paramref name="owner"/>, on disk or in a repository.</summary>
    public static IEnumerable<Definition> DefinitionsOf(Manifest manifest, Project owner) =>
        manifest.Externals.Select(section =>
        {
            var definition = new Definition(owner, DefinitionKind.Manifest, section.Path, section["repository"] ?? "")
            {
                Line = section.Line,
                Alias = section["name"],
                Scm = section.Scm,
                Branch = section["branch"],
                Revision = Revisions.Pin(section["revision"]),
                Options = new ScmOptions(section, manifest.Main),
            };
            definition = PartKeys.Read(section, definition);
            if (definition.Repository.Length == 0)
            {
                var message = $"{definition.Place}: the section has no 'repository'. Add one, or remove the section.";
                return definition with { Problem = new(ErrorId.InvalidManifest, message) };
            }

            return definition with { Scm = definition.Scm ?? ScmDetection.FromUrl(definition.RequireUrl()) };
        });

    public Reading Read(IReadOnlyList<Project> owners) =>
        Reading.OfFiles(owners, Kind, Manifest.FileName, (owner, document, file) =>
        {
            var manifest = new Manifest(document, file);
            foreach (var warning in manifest.Warnings)
            {
                run.Reporter.Warn(warning);
            }

            if (manifest.IsPropertyCopy)
            {
                run.Reporter.Verbose($"'{file}' holds svn:externals text and is no manifest, so it is passed over.");
            }

            return DefinitionsOf(manifest, owner);
        });

    public IEnumerable<Definition> ReadFrom(Snapshot snapshot, TextDocument document, string file, Project owner)
    {
        var manifest = new Manifest(document, RepositoryUrl.Mask(file));
        foreach (var warning in manifest.Warnings)
        {
            run.Reporter.Warn(warning);
        }

        Definition FromServer(Definition definition) =>
            definition.HasRelativePath && owner.Definition is not null ? definition.StartingFrom(snapshot.Origin.Url) : definition;
        return DefinitionsOf(manifest, owner).Select(FromServer);
    }

    public List<LineChange> Repoint(TextDocument document, string file, Func<string, string?, string?> newAddress)
    {
        var editor = new ManifestEditor(document, file);
        var manifest = editor.Manifest;
        var sections = manifest.Externals.Prepend(manifest.Main).OfType<ManifestSection>().OrderBy(section => section.Line);
        var changes = new List<LineChange>();
        foreach (var section in sections)
        {
            if (newAddress(section.Path, section["repository"]) is { } url)
            {
                var line = section.Values["repository"].Line;
                var before = document.Lines[line - 1].Text;
                editor.Set(section, "repository", url);
                changes.Add(new LineChange(line, before, document.Lines[line - 1].Text, LineChange.Repointed));
            }
        }

        editor.Apply();
        return changes;
    }

    public void CheckEdit(DefinitionEdit edit)
    {
        TextFile.EnsureWritable(Manifest.In(edit.Subject.Owner.Folder));
        if (edit.Before is null)
        {
            Manifest.EnsureRoomIn(edit.Subject.Owner.Folder);
        }

        if (edit.After is { } after)
        {
            new ManifestEditor(new TextDocument([]), Manifest.FileName).Add(after.Target, Values(after));
        }
    }

    public void Edit(Project owner, IReadOnlyList<DefinitionEdit> edits) =>
        TextFile.Edit(Manifest.In(owner.Folder), document => Apply(owner, document, edits), run.Cancellation);

    public IReadOnlyList<Replacement> Preview(Project owner, IReadOnlyList<DefinitionEdit> edits)
    {
        var document = TextFile.Read(Manifest.In(owner.Folder)) ?? new TextDocument([]);
        Apply(owner, document, edits);
        return [new Replacement(Kind, Manifest.FileName, document.ToBytes())];
    }

    public IReadOnlyList<string> Remembered(Project owner) => CheckoutList.Read(owner);

    public void Remember(Project owner, IReadOnlyList<Definition> checkedOut) =>
        CheckoutList.Add(owner, checkedOut.Select(definition => definition.Target), run.Cancellation);

    public void Forget(Project owner, string path) => CheckoutList.Remove(owner, path, run.Cancellation);

    private static (string Key, string? Value)[] Values(Definition definition) =>
        [
            ("path", definition.Target),
            ("repository", definition.Repository),
            ("scm", definition.Scm is { } scm ? ScmNames.Of(scm) : null),
            ("branch", definition.Branch),
            ("revision", definition.Revision),
            .. PartKeys.ValuesOf(definition),
        ];

    private static void Apply(Project owner, TextDocument document, IReadOnlyList<DefinitionEdit> edits)
    {
        var editor = new ManifestEditor(document, Manifest.In(owner.Folder));
        if (editor.Manifest.Main is null && !editor.Manifest.Externals.Any() && owner.Scm is { } scm)
        {
            editor.Add("", [("scm", ScmNames.Of(scm))]);
        }

        foreach (var edit in edits)
        {
            Apply(editor, edit);
        }

        editor.Apply();
    }

    private static void Apply(ManifestEditor editor, DefinitionEdit edit)
    {
        var (before, after) = edit;
        if (after is not null && after.Target != before?.Target && editor.Manifest.Find(after.Target) is not null)
        {
            throw edit.AlreadyDefined();
        }

        if (before is null)
        {
            editor.Add(edit.Subject.Target, Values(edit.Subject));
            return;
        }

        var section = editor.Manifest.Find(before.Target) ?? throw edit.Gone();
        if (after is null)
        {
            editor.Remove(section);
            return;
        }

        // Only what this edit changes is written, so that another process's edit of the same section survives.
        var changes = Values(after).Except(Values(before));
        foreach (var (key, value) in changes)
        {
            if (key == "path")
            {
                editor.Rename(section, after.Target);
            }
            else
            {
                editor.Set(section, key, value);
            }
        }
    }
}

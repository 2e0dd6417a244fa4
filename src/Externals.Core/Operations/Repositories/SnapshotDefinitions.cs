using Externals.Formats;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Operations;

/// <summary>Gives the definitions of the <c>svn:externals</c> value on one folder of a project.</summary>
public delegate Reading PropertyReader(string value, Project owner, string folder, string? folderUrl, string? repositoryRoot);

/// <summary>What one tree in a repository defines itself, in the order that a working copy of it would give.</summary>
internal sealed class SnapshotDefinitions(Snapshot snapshot, Project owner, IReporter reporter)
{
    private Origin Origin => snapshot.Origin;

    public Reading Read(PropertyReader properties, bool readsFiles) =>
        Reading.Join([
            readsFiles ? OfFile(DefinitionKind.Manifest, Manifest.FileName, OfManifest) : Reading.Empty,
            .. snapshot
                .Properties.InPathOrder(pair => pair.Key)
                .Select(pair => properties(pair.Value, owner, pair.Key, SvnUrl.Append(Origin.Url, pair.Key), Origin.Repository)),
            readsFiles ? OfFile(DefinitionKind.GitModule, GitModulesFile.FileName, OfSubmodules) : Reading.Empty,
        ]);

    private Reading OfFile(DefinitionKind kind, string name, Func<TextDocument, string, IEnumerable<Definition>> read) =>
        Reading.Of(owner, kind, RelativePath.Join(owner.Path, name), () =>
        {
            var document = snapshot.Document(name);
            return document is null ? [] : read(document, $"{Origin.Url}/{name}");
        });

    private IEnumerable<Definition> OfManifest(TextDocument document, string file)
    {
        var manifest = new Manifest(document, RepositoryUrl.Mask(file));
        foreach (var warning in manifest.Warnings)
        {
            reporter.Warn(warning);
        }

        return ManifestSource
            .DefinitionsOf(manifest, owner)
            .Select(definition =>
                definition.HasRelativePath && owner.Definition is not null ? definition.StartingFrom(Origin.Url) : definition
            );
    }

    private IEnumerable<Definition> OfSubmodules(TextDocument document, string file) =>
        GitModuleSource
            .DefinitionsOf(new GitModulesFile(document, file), owner, Origin.Url)
            .Select(definition => definition with { Revision = snapshot.Pins.GetValueOrDefault(definition.Target) });
}

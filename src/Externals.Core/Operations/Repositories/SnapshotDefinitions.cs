using Externals.Model;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>What one tree in a repository defines itself, in the order that a working copy of it would give.</summary>
internal sealed class SnapshotDefinitions(Snapshot snapshot, Project owner)
{
    public Reading Read(DefinitionSources sources, bool readsFiles) =>
        Reading.Join(
            sources.All.Select(source =>
                source switch
                {
                    IDefinitionProperty property => OfProperties(property),
                    IDefinitionFile file when readsFiles => OfFile(file),
                    _ => Reading.Empty,
                }
            )
        );

    private Reading OfProperties(IDefinitionProperty source)
    {
        var folders = snapshot.Properties.Keys.InPathOrder(folder => folder);
        return Reading.Join(folders.Select(folder => source.ReadFrom(snapshot, folder, owner)));
    }

    private Reading OfFile(IDefinitionFile source)
    {
        var name = source.Kind.Conventions().Name;
        return Reading.Of(owner, source.Kind, RelativePath.Join(owner.Path, name), () =>
        {
            var document = snapshot.Document(name);
            return document is null ? [] : source.ReadFrom(snapshot, document, $"{snapshot.Origin.Url}/{name}", owner);
        });
    }
}

namespace Externals.Model;

/// <summary>The sections of an <c>.externals</c> file, which a project of any SCM can have.</summary>
internal sealed class ManifestConventions : SourceConventions
{
    public static ManifestConventions Instance { get; } = new();

    public override DefinitionKind Kind => DefinitionKind.Manifest;

    public override string Name => DefinitionFiles.Manifest;

    public override string? UrlOf(Definition definition)
    {
        var repository = definition is { HasRelativePath: true, FolderUrl: { } start }
            ? RepositoryUrl.Combine(start, definition.Repository)
            : definition.Repository;
        return Addresses.Resolve(repository, definition.Scm, definition.Branch, definition.Owner.Folder);
    }
}

using Externals.Model;

namespace Externals.Git;

internal sealed class SubmoduleConventions : SourceConventions
{
    public override DefinitionKind Kind => DefinitionKind.GitModule;

    public override string Name => GitModulesFile.FileName;

    public override Scm? Scm => Externals.Scm.Git;

    public override bool IsSubmodule => true;

    public override string? UrlOf(Definition definition) =>
        definition.Repository is ['.', '/', ..] or ['.', '.', '/', ..]
            ? RepositoryUrl.Combine(definition.FolderUrl ?? definition.Owner.Folder, definition.Repository)
            : Addresses.Resolve(definition.Repository, definition.Scm, definition.Branch, definition.Owner.Folder);
}

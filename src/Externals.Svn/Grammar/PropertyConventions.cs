using Externals.Model;

namespace Externals.Svn;

internal sealed class PropertyConventions : SourceConventions
{
    public override DefinitionKind Kind => DefinitionKind.SvnProperty;

    public override string Name => "svn:externals";

    public override Scm? Scm => Externals.Scm.Svn;

    public override bool IsProperty => true;

    public override string? UrlOf(Definition definition) =>
        RelativeUrls.Resolve(definition.Repository, definition.FolderUrl, definition.RepositoryRoot);

    public override ScmDetails DetailsOf(Definition definition) =>
        new SvnWanted(definition.PegRevision, RelativePath.Under(definition.Owner.Folder, definition.Folder));

    /// <summary>A property has no branch of its own, so that becomes part of the URL.</summary>
    public override Definition WithAddress(Definition definition, string repository, string? branch)
    {
        if (definition.Scm != Scm)
        {
            throw new ExternalsException(
                ErrorId.NotSupported,
                "svn:externals can only name Subversion repositories. Define a git external in the .externals file."
            );
        }

        var isLocalRepository = Path.IsPathRooted(repository) && ScmDetection.FromUrl(repository) == Scm;
        var url = isLocalRepository ? UrlPaths.FromPath(repository) : repository;
        if (branch is not null)
        {
            url = $"{url.TrimEnd('/')}/{RelativePath.Normalize(branch)}";
        }

        return definition with { Repository = UrlPaths.Canonicalize(url) };
    }

    public override Definition? RewriteForBranching(Definition definition) =>
        definition.LeadsIntoOwnBranch ? definition.Anchored() : null;

    public override Definition RewriteForTag(Definition definition) => definition.Anchored();

    public override string? AdviceIfNotFound(Definition definition) =>
        definition.IsFolderRelative
            ? $"'{definition.Repository}' starts from its folder's URL, which differs between branches; '^/' does not."
            : null;

    public override bool Recognizes(string line) =>
        SvnExternalsValue.Parse(line).Lines is [{ Entry.Url: var url }, ..]
        && (UrlPaths.IsAbsolute(url) || url is ['^' or '/', ..] or ['.', '.', '/', ..]);
}

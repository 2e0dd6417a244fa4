using Externals.Definitions;
using Externals.Remote;

namespace Externals.Auditing;

/// <summary>What only a definition's server can show.</summary>
internal sealed class ServerRules(Trees trees)
{
    /// <summary>Says more closely what is missing: to Subversion a branch is a path like any other.</summary>
    public Flaw Refine(Definition definition, Flaw flaw) =>
        definition.Branch is not null
        && (
            flaw.Rule == Rule.MissingBranch
            || (flaw.Rule == Rule.MissingPath && definition.Scm == Scm.Svn && Check(definition with { Branch = null }) is null)
        )
            ? Flaw.Of(new ExternalsException(ErrorId.BranchNotFound, $"{definition.Repository} has no branch '{definition.Branch}'."))
            : flaw;

    public Flaw? Check(Definition definition)
    {
        try
        {
            var origin = trees.Probe(definition);
            if (origin.Kind != ItemKind.File)
            {
                return null;
            }

            const string Fix = "Name its folder instead.";
            if (definition.Source != DefinitionKind.SvnProperty)
            {
                return new(Rule.ForeignFile, $"{origin.Url} is a file, and only svn:externals can name one.", Fix);
            }

            var isForeign = origin.Repository != definition.RepositoryRoot && origin.Uuid != UuidOfOwner(definition);
            return isForeign
                ? new(Rule.ForeignFile, $"{origin.Url} is a file of another repository, which Subversion cannot check out.", Fix)
                : null;
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            trees.Workspace.Run.Cancellation.ThrowIfCancellationRequested();
            return Flaw.Of(ExternalsException.From(error));
        }
    }

    /// <summary>The defining folder is asked first, since the user may not be allowed to read the repository's root.</summary>
    private string? UuidOfOwner(Definition definition)
    {
        string? UuidAt(string? url) =>
            trees.Probe(definition with { Repository = url ?? "", Revision = null, PegRevision = null }).Uuid;
        try
        {
            return UuidAt(definition.FolderUrl);
        }
        catch (ExternalsException error) when (error.Id == ErrorId.RepositoryNotFound)
        {
            return UuidAt(definition.RepositoryRoot);
        }
    }
}

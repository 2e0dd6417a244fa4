using Externals.Model;

namespace Externals.Operations;

/// <summary>What only a definition's server can show.</summary>
internal sealed class ServerRules(TreeReader treeReader)
{
    /// <summary>Says more closely what is missing: where a branch is a folder, the server only misses a path.</summary>
    public Flaw Refine(Definition definition, Flaw flaw)
    {
        if (definition.Branch is null)
        {
            return flaw;
        }

        if (flaw.Rule == Rule.MissingPath && definition.Scm.FolderAddresses() is not null)
        {
            var flawWithoutBranch = Check(definition with { Branch = null });
            return flawWithoutBranch is null ? MissingBranch(definition) : flaw;
        }

        return flaw.Rule == Rule.MissingBranch ? MissingBranch(definition) : flaw;
    }

    public Flaw? Check(Definition definition)
    {
        try
        {
            var origin = treeReader.Probe(definition);
            if (origin.Kind != ItemKind.File)
            {
                return null;
            }

            const string Fix = "Name its folder instead.";
            if (!definition.IsProperty)
            {
                return new(Rule.ForeignFile, $"{origin.Url} is a file, and only svn:externals can name one.", Fix);
            }

            if (origin.Repository == definition.RepositoryRoot)
            {
                return null;
            }

            var ownerUuid = UuidOfOwner(definition);
            return origin.Uuid == ownerUuid
                ? null
                : new(Rule.ForeignFile, $"{origin.Url} is a file of another repository, which Subversion cannot check out.", Fix);
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            treeReader.Workspace.Run.Cancellation.ThrowIfCancellationRequested();
            return Flaw.Of(ExternalsException.From(error));
        }
    }

    private static Flaw MissingBranch(Definition definition) =>
        Flaw.Of(new ExternalsException(ErrorId.BranchNotFound, $"{definition.Repository} has no branch '{definition.Branch}'."));

    /// <summary>The defining folder is asked first, since the user may not be allowed to read the repository's root.</summary>
    private string? UuidOfOwner(Definition definition)
    {
        string? UuidAt(string? url) =>
            treeReader.Probe(definition with { Repository = url ?? "", Revision = null, PegRevision = null }).Uuid;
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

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
            return origin.Kind != ItemKind.File ? null
                : definition.Source != DefinitionKind.SvnProperty
                    ? new(
                        Rule.ForeignFile,
                        $"{origin.Url} is a file, and only svn:externals can name one.",
                        "Name its folder instead."
                    )
                : origin.Repository != definition.RepositoryRoot && origin.Uuid != trees.Probe(RootOf(definition)).Uuid
                    ? new(
                        Rule.ForeignFile,
                        $"{origin.Url} is a file of another repository, which Subversion cannot check out.",
                        "Name its folder instead."
                    )
                : null;
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            trees.Workspace.Run.Cancellation.ThrowIfCancellationRequested();
            return Flaw.Of(ExternalsException.From(error));
        }
    }

    private static Definition RootOf(Definition definition) =>
        definition with
        {
            Repository = definition.RepositoryRoot!,
            Revision = null,
            PegRevision = null,
        };
}

using Externals.Model;

namespace Externals.Sync;

/// <summary>The next step when what an override names cannot be found. Changing the definition does not help then.</summary>
internal static class OverrideAdvice
{
    /// <summary>Null if the failure has nothing to do with an override.</summary>
    public static string? For(Definition definition, ExternalsException error)
    {
        if (definition.Local is not { } local || ParameterAtFault(local, error.Id, definition.Scm) is not { } parameter)
        {
            return null;
        }

        return $"The {parameter.ToLowerInvariant()} comes from an override. Return to the definition with Reset-External, "
            + $"or choose another with Set-External -Local -{parameter}.";
    }

    private static string? ParameterAtFault(LocalOverride local, ErrorId id, Scm? scm)
    {
        var hasBranch = local.Branch is { Length: > 0 };
        var hasRevision = local.Revision is { Length: > 0 };

        // Where branches are folders, a wrong branch or revision shows as an address with nothing there.
        var isFolderMissing = id == ErrorId.RepositoryNotFound && scm.FolderAddresses() is not null;
        return id switch
        {
            ErrorId.BranchNotFound when hasBranch => "Branch",
            ErrorId.RevisionNotFound when hasRevision => "Revision",
            _ when isFolderMissing && hasBranch => "Branch",
            ErrorId.BranchNotFound or ErrorId.RevisionNotFound or ErrorId.RepositoryNotFound when local.Repository is not null =>
                "Repository",
            _ when isFolderMissing && hasRevision => "Revision",
            _ => null,
        };
    }
}

using Externals.Model;

namespace Externals.Sync;

public static class Results
{
    /// <summary>The object that a cmdlet emits for one project.</summary>
    public static ExternalResult Of(string root, string path, Scm? scm, string? from, StepResult result) =>
        new()
        {
            Path = path,
            Root = root,
            Scm = scm,
            Action = result.Action,
            FromRevision = from,
            ToRevision = result.Revision,
            Detail = result.Detail is { } detail ? RepositoryUrl.Mask(detail) : null,
        };
}

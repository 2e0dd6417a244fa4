using Externals.Model;

namespace Externals.Sync;

public static class Results
{
    /// <summary>The object that a cmdlet emits for one project.</summary>
    public static ExternalResult Of(string root, string path, Scm? scm, string? from, Arrival arrival) =>
        new()
        {
            Path = path,
            Root = root,
            Scm = scm,
            Action = arrival.Action,
            FromRevision = from,
            ToRevision = arrival.Revision,
            Detail = arrival.Detail is { } detail ? RepositoryUrl.Mask(detail) : null,
        };
}

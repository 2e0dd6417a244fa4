using Externals.Model;

namespace Externals.Operations;

/// <summary>Which state of the main project the caller wants, and which of its floating externals.</summary>
/// <param name="Revision">Of the main project.</param>
/// <param name="AsOf">Everything that has no revision is taken as it was then.</param>
/// <param name="IsHistorical">Floating externals are taken as they were when <paramref name="Revision"/> was made.</param>
public sealed record HistoryOptions(string? Revision = null, DateTimeOffset? AsOf = null, bool IsHistorical = false)
{
    public PointInTime? PointInTime => AsOf is { } instant ? new PointInTime(instant) : null;

    public void Check()
    {
        if (IsHistorical && (Revision is null || AsOf is not null))
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                "-Historical needs -Revision. Give -Revision, or give a time with -AsOf instead."
            );
        }
    }
}

using Externals.Model;

namespace Externals.Providers;

/// <summary>Lists commits, the newest first.</summary>
public interface ILogReader
{
    /// <summary>Asks the server for the commits that the branch of a checkout has and the checkout does not.</summary>
    IReadOnlyList<LogEntry> Incoming(Wanted wanted, Checkout checkout);

    IRepositoryLog OpenRepositories();
}

/// <summary>
/// Reads the past of repositories, which need not be checked out. A <see cref="Wanted"/> that it returns is exact: it names one
/// commit. Members may be called from several threads.
/// </summary>
public interface IRepositoryLog : IDisposable
{
    /// <summary>The main project at a revision or tag that the user has typed.</summary>
    Wanted Find(Wanted main, string revision);

    /// <summary>An external at its revision, or else at its <see cref="Wanted.PointInTime"/>.</summary>
    Wanted Pin(Wanted external);

    PointInTime TimeOf(Wanted exact);

    /// <summary>The commits that only <paramref name="later"/> has; null if the two have no history in common.</summary>
    IReadOnlyList<LogEntry>? Between(Wanted earlier, Wanted later);
}

public sealed record LogEntry(string Revision, string? Author, DateTimeOffset? Date, string Message);

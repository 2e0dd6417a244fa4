using Externals.Model;

namespace Externals.Providers;

/// <summary>
/// Reads the repositories of one SCM with no checkout. Members may be called from several threads, and equal questions share
/// one answer.
/// </summary>
public interface IRepositoryReader
{
    Scm Kind { get; }

    /// <summary>What is at the wanted address and revision; it fails if nothing is.</summary>
    Origin Describe(Wanted wanted);

    /// <summary>
    /// The tree at the wanted address and revision. One that <see cref="Wanted.IsMain"/> is the history of the working copy in
    /// its folder.
    /// </summary>
    Snapshot Read(Wanted wanted, Reach reach);

    /// <summary>What to read for a revision in the history of a working copy, or with none for its own.</summary>
    Wanted InHistoryOf(Wanted wanted, Checkout checkout, string? revision) => wanted with { Revision = Revisions.Pin(revision, Kind) };
}

/// <summary>How much of a tree to read.</summary>
/// <param name="IsDeep">Everything below the folder, and not just what is directly in it.</param>
/// <param name="ListsItems">The entries are wanted for their own sake, with their sizes, and not just to find definitions.</param>
public sealed record Reach(bool IsDeep, bool ListsItems)
{
    public static Reach Definitions { get; } = new(IsDeep: true, ListsItems: false);
}

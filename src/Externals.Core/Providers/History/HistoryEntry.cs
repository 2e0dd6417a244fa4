using Externals.Model;

namespace Externals.Providers;

/// <summary>These names are stored, so none is ever renamed.</summary>
public enum EntryKind
{
    /// <summary>A checkout was made. The values are the paths in its folder that were there already.</summary>
    Created,

    /// <summary>A checkout was made in a folder that was there, and stays when it goes. The values are as for <see cref="Created"/>.</summary>
    Filled,

    /// <summary>A folder or file was taken away. The slot holds it.</summary>
    Removed,

    /// <summary>A folder got this path. The value is the one that it had.</summary>
    Renamed,

    /// <summary>A checkout was changed in its place. The first value is its SCM, and the rest and the slot are that provider's.</summary>
    Moved,

    /// <summary>A file of definitions or ignore entries was edited. The slot holds its content before and after.</summary>
    Edited,

    /// <summary>The same, for one of the module's own notes in an SCM folder. It is nothing to tell the user of.</summary>
    Noted,
}

/// <summary>One change of a run.</summary>
/// <param name="Number">Its place in the run, and the name of its slot.</param>
/// <param name="Kind">What was done.</param>
/// <param name="Path">Relative to the root.</param>
/// <param name="Values">See <see cref="EntryKind"/>.</param>
public sealed record HistoryEntry(int Number, EntryKind Kind, string Path, IReadOnlyList<string> Values)
{
    /// <summary>What a creation put there; null if that is not known, as after a kill.</summary>
    public Occupant? Occupant { get; init; }

    public bool IsCreation => Kind is EntryKind.Created or EntryKind.Filled;

    public bool IsAt(string path) => RelativePath.Comparer.Equals(Path, path);
}

/// <summary>Tells what a run put into a folder from what has taken its place since.</summary>
/// <param name="Scm">Null for files that are in no checkout, as those of an export.</param>
/// <param name="Url">Empty if there is none.</param>
public sealed record Occupant(Scm? Scm, string Url)
{
    public static Occupant PlainFiles { get; } = new(null, "");

    public static Occupant Of(Scm? scm, string? url) => new(scm, RepositoryUrl.WithoutPassword(url ?? ""));
}

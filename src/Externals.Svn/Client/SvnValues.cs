using Externals.Platform;
using Externals.Servers;

namespace Externals.Svn.Client;

/// <summary>What every call of a client needs beside its subject.</summary>
public sealed record SvnCall(Run Run)
{
    public Access Access { get; init; } = Access.Stored;

    /// <summary>Further options of the svn program, already checked; each is one <c>--name</c> or <c>--name=value</c>.</summary>
    public IReadOnlyList<string> Options { get; init; } = [];

    /// <summary>A listing with more entries than about this many is given up with <see cref="ErrorId.LimitExceeded"/>.</summary>
    public int EntryLimit { get; init; } = 2_000_000;
}

/// <summary>A URL looked up at <paramref name="Peg"/> and followed to <paramref name="Revision"/>.</summary>
/// <param name="Url">Canonical, and never with a peg in it.</param>
/// <param name="Peg">A number or a date in braces; null is HEAD.</param>
/// <param name="Revision">The same; null is the peg.</param>
public sealed record SvnLocation(string Url, string? Peg = null, string? Revision = null);

public enum SvnDepth
{
    Empty,
    Infinity,
}

/// <summary>A node of a working copy or a repository.</summary>
/// <param name="Path">The local path; null for a node of a repository.</param>
/// <param name="Url">Where the node is, at <paramref name="Revision"/>.</param>
/// <param name="Revision">The working revision, or the one that was asked for; -1 for a node that is only scheduled.</param>
/// <param name="WorkingCopyRoot">Null for a node of a repository.</param>
public sealed record SvnInfo(
    string? Path,
    string Url,
    string RepositoryRoot,
    string Uuid,
    long Revision,
    ItemKind Kind,
    long LastChangedRevision,
    string? WorkingCopyRoot
);

public enum SvnItemState
{
    Normal,
    Modified,
    Added,
    Deleted,
    Replaced,
    Missing,
    Incomplete,
    Obstructed,
    Unversioned,
    Conflicted,
    External,
}

/// <summary>One item of a working copy. A changed property makes it Modified, and any kind of conflict Conflicted.</summary>
public sealed record SvnStatus(string Path, SvnItemState State, long? Revision, bool IsSwitched, bool IsFileExternal, bool IsLocked);

/// <summary>One entry of a listing, with its path relative to the listed folder and its last change.</summary>
public sealed record SvnEntry(
    string Path,
    ItemKind Kind,
    long? Size,
    long Revision,
    string? Author,
    DateTimeOffset? Date,
    string? LockOwner
);

/// <summary>Where an update or a switch arrived, and whether it changed a file, a folder or a property on the way.</summary>
public sealed record SvnUpdate(long Revision, bool ChangedFiles)
{
    /// <summary>The paths that svn left as they were, such as a folder with another working copy in its place.</summary>
    public IReadOnlyList<string> Skipped { get; init; } = [];
}

public sealed record SvnLogEntry(long Revision, DateTimeOffset? Date);

/// <summary>The lines of <paramref name="Message"/> end in LF.</summary>
public sealed record SvnLogMessage(long Revision, string? Author, DateTimeOffset? Date, string Message);

/// <summary>One step of a commit that needs no working copy.</summary>
public abstract record SvnEdit(string Url)
{
    /// <summary>Copies to a URL that must not exist yet.</summary>
    public sealed record Copy(string Url, string FromUrl, long FromRevision) : SvnEdit(Url);

    public sealed record SetProperty(string Url, string Name, string Value) : SvnEdit(Url);

    /// <summary>Replaces the content of a file.</summary>
    public sealed record Put(string Url, byte[] Content) : SvnEdit(Url);
}

namespace Externals.Model;

/// <summary>What a folder should hold.</summary>
/// <param name="Folder">Absolute.</param>
/// <param name="Scm">Null only while it is unknown, which is enough to observe the folder.</param>
/// <param name="Url">Null for a main project that is to stay in its repository.</param>
public sealed record Wanted(string Folder, Scm? Scm, string? Url)
{
    /// <summary>Null is the branch that is checked out, or else the remote's default.</summary>
    public string? Branch { get; init; }

    /// <summary>Null is the tip of the branch, now or at <see cref="PointInTime"/>.</summary>
    public string? Revision { get; init; }

    public PointInTime? PointInTime { get; init; }

    public ScmOptions Options { get; init; } = ScmOptions.None;

    /// <summary>Only these folders, and the files of the top folder; empty is everything.</summary>
    public IReadOnlyList<string> Folders { get; init; } = [];

    /// <summary>This workspace has chosen the branch, so it need not be on a server.</summary>
    public bool IsOwnBranch { get; init; }

    public bool IsMain { get; init; }

    /// <summary>Fetch the least history.</summary>
    public bool IsExport { get; init; }

    /// <summary>What is there now may go. It matters for what cannot be staged, such as an external that is a single file.</summary>
    public bool ReplacesFiles { get; init; }

    public ScmDetails? Details { get; init; }

    /// <summary>The externals inside the folder, relative to it. They are no changes of this one.</summary>
    public IReadOnlyList<string> Inner { get; init; } = [];

    /// <summary>Those of <see cref="Inner"/> that it does not define itself. They stay when it is replaced or removed.</summary>
    public IReadOnlyList<string> OthersInside { get; init; } = [];

    /// <summary>The main project, wherever it is checked out from.</summary>
    public static Wanted ForMain(Project main) => new(main.Root, main.Scm, null) { IsMain = true };
}

/// <summary>A point in the past. In <paramref name="Repository"/> it is exactly <paramref name="Revision"/>.</summary>
public sealed record PointInTime(DateTimeOffset Instant, string? Repository = null, string? Revision = null);

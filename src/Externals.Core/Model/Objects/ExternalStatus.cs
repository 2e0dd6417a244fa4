namespace Externals;

/// <summary>How a checkout compares with its definition.</summary>
public sealed record ExternalStatus
{
    public string Path { get; internal init; } = "";

    public string FullName { get; internal init; } = "";

    public string Root { get; internal init; } = "";

    public Scm? Scm { get; internal init; }

    public ExternalState State { get; internal init; }

    public string? Detail { get; internal init; }

    /// <summary>Whether it has changed, staged or unversioned files, whatever the state.</summary>
    public bool IsDirty { get; internal init; }

    public bool IsFrozen { get; internal init; }

    /// <summary>Whether this workspace follows a choice of its own instead of the shared definition.</summary>
    public bool IsOverridden { get; init; }

    public string? Branch { get; internal init; }

    public string? Revision { get; internal init; }

    public int? Ahead { get; internal init; }

    public int? Behind { get; internal init; }

    /// <summary>A later version than the tag that it is pinned to, if the server was asked.</summary>
    public string? NewestTag { get; internal init; }

    public IReadOnlyList<FileChange> Changes { get; internal init; } = [];
}

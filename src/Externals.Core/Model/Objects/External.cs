namespace Externals;

/// <summary>A sub-project that a main project pulls in at a path.</summary>
public sealed record External
{
    public string Name { get; internal init; } = "";

    /// <summary>Relative to <see cref="Root"/>, with forward slashes.</summary>
    public string Path { get; internal init; } = "";

    /// <summary>The folder on disk; null when the root is a URL.</summary>
    public string? FullName { get; internal init; }

    public string Root { get; internal init; } = "";

    /// <summary>Null when only the server could tell.</summary>
    public Scm? Scm { get; internal init; }

    public DefinitionKind Source { get; internal init; }

    /// <summary>The manifest or <c>.gitmodules</c> file, or the folder that has the property, relative to the root.</summary>
    public string? DefinedIn { get; internal init; }

    /// <summary>As written, with any password masked.</summary>
    public string? Repository { get; internal init; }

    /// <summary>Resolved; for Subversion it includes the branch.</summary>
    public string? Url { get; internal init; }

    public string? Branch { get; internal init; }

    public string? Revision { get; internal init; }

    public string? PegRevision { get; internal init; }

    public bool IsFrozen { get; internal init; }

    /// <summary>Whether the repository, branch or revision is this workspace's own choice, and not the shared definition's.</summary>
    public bool IsOverridden { get; internal init; }

    /// <summary>Whether this workspace leaves it out.</summary>
    public bool IsDisabled { get; internal init; }

    /// <summary>Whether it is disabled until a workspace enables it.</summary>
    public bool IsOptional { get; internal init; }

    public IReadOnlyList<string> Groups { get; internal init; } = [];

    /// <summary>The only folders that are checked out; empty is all.</summary>
    public IReadOnlyList<string> Folders { get; internal init; } = [];

    /// <summary>The path of the external that defines this one; null when the main project does.</summary>
    public string? Parent { get; internal init; }
}

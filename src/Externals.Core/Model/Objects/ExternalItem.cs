namespace Externals;

/// <summary>A file or folder of a tree that is listed through its externals.</summary>
public sealed record ExternalItem
{
    /// <summary>As in a checkout, with no final slash.</summary>
    public string Path { get; internal init; } = "";

    public ItemKind Kind { get; internal init; }

    public long? Size { get; internal init; }

    public string? Revision { get; internal init; }

    public string? Author { get; internal init; }

    public DateTime? Date { get; internal init; }

    public string? LockOwner { get; internal init; }

    /// <summary>The URL of the folder that defines the external this item belongs to.</summary>
    public string? ExternalParentUrl { get; internal init; }

    /// <summary>The target of that external, as written there.</summary>
    public string? ExternalTarget { get; internal init; }
}

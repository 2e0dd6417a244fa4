namespace Externals.Providers;

/// <summary>The change to one file, or to a folder's properties.</summary>
/// <param name="Path">Relative to the checkout; empty for the checkout itself.</param>
public sealed record FileDiff(string Path)
{
    public const string PlainMode = "100644";
    public const string ExecutableMode = "100755";
    public const string LinkMode = "120000";

    /// <summary>The name that a renamed file had.</summary>
    public string? OldPath { get; init; }

    /// <summary>Null for a new file.</summary>
    public string? OldMode { get; init; } = PlainMode;

    /// <summary>Null for a deleted file.</summary>
    public string? NewMode { get; init; } = PlainMode;

    public IReadOnlyList<Hunk> Hunks { get; init; } = [];

    public bool IsBinary { get; init; }

    /// <summary>Lines about what no patch can do, such as changing a property.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public bool IsLink => OldMode == LinkMode || NewMode == LinkMode;

    /// <summary>False if there are only notes.</summary>
    public bool ChangesFile => Hunks.Count > 0 || IsBinary || OldPath is not null || OldMode != NewMode;
}

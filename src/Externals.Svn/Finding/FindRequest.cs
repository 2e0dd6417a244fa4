namespace Externals.Svn.Finding;

/// <summary>What to look for. Patterns and templates are in Python's syntax, and null is the default.</summary>
/// <param name="Root">A URL, or the absolute path of a working copy or a repository.</param>
/// <param name="Depth">A folder with this many segments below the root is looked at, but not entered.</param>
public sealed record FindRequest(string Root, int Depth)
{
    public string? Include { get; init; }

    public string? Exclude { get; init; }

    public string? MatchedTemplate { get; init; }

    public string? ParentTemplate { get; init; }

    /// <summary>The absolute paths of files with <c>svn:externals</c> lines that are known already.</summary>
    public IReadOnlyList<string> PreviousFiles { get; init; } = [];

    public IReadOnlyList<string> PreviousLines { get; init; } = [];

    public IReadOnlyList<string> PreviousUrls { get; init; } = [];

    /// <summary>How many entries one recursive listing may have before it is given up.</summary>
    public int EntryLimit { get; init; } = 20_000;

    /// <summary>How long it may take. A server before 1.10 needs a round trip for each folder, so it is slow long before it is large.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(10);
}

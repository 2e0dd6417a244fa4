namespace Externals;

/// <summary>One command that changed checkouts, and that <c>Undo-Externals</c> can take back.</summary>
public sealed record ExternalsRun
{
    public int Id { get; internal init; }

    /// <summary>When it started, in local time.</summary>
    public DateTime Time { get; internal init; }

    public string Command { get; internal init; } = "";

    /// <summary>The checkouts and files that it changed, relative to the root.</summary>
    public IReadOnlyList<string> Paths { get; internal init; } = [];

    /// <summary>The bytes that it takes up in the history.</summary>
    public long Size { get; internal init; }

    public bool IsUndone { get; internal init; }

    public string Root { get; internal init; } = "";
}

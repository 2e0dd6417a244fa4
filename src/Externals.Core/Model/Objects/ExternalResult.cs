namespace Externals;

/// <summary>What a command did to one project.</summary>
public sealed record ExternalResult
{
    public string Path { get; internal init; } = "";

    public string Root { get; internal init; } = "";

    public Scm? Scm { get; internal init; }

    public ExternalAction Action { get; internal init; }

    public string? FromRevision { get; internal init; }

    public string? ToRevision { get; internal init; }

    public string? Detail { get; internal init; }
}

namespace Externals;

/// <summary>A definition that is, or will be, broken.</summary>
public sealed record ExternalFinding
{
    public string Rule { get; internal init; } = "";

    public FindingSeverity Severity { get; internal init; }

    public string? Path { get; internal init; }

    public string DefinedIn { get; internal init; } = "";

    public int? Line { get; internal init; }

    public string Message { get; internal init; } = "";

    public string Fix { get; internal init; } = "";
}

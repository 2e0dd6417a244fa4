namespace Externals;

/// <summary>One definition, before and after it was rewritten.</summary>
public sealed record ExternalChange
{
    public string DefinedIn { get; internal init; } = "";

    public string? Revision { get; internal init; }

    public string? Before { get; internal init; }

    public string? After { get; internal init; }

    public string Reason { get; internal init; } = "";
}

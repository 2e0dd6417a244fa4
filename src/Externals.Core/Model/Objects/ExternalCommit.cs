namespace Externals;

/// <summary>One commit of one project.</summary>
public sealed record ExternalCommit
{
    public string Path { get; internal init; } = "";

    public string Root { get; internal init; } = "";

    public Scm? Scm { get; internal init; }

    public string Revision { get; internal init; } = "";

    public string? Author { get; internal init; }

    /// <summary>In UTC.</summary>
    public DateTime? Date { get; internal init; }

    public string Message { get; internal init; } = "";
}

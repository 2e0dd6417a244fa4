namespace Externals;

/// <summary>One line of an <c>svn:externals</c> value, as Subversion reads it.</summary>
public sealed record SvnExternalDefinition
{
    public string Target { get; internal init; } = "";

    /// <summary>As written, without quotes, escapes and the peg.</summary>
    public string Url { get; internal init; } = "";

    public string? ResolvedUrl { get; internal init; }

    /// <summary>A number, <c>HEAD</c>, or a UTC date in braces.</summary>
    public string Revision { get; internal init; } = "";

    public string PegRevision { get; internal init; } = "";

    public int Line { get; internal init; }
}

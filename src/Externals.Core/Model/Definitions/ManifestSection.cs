namespace Externals.Model;

/// <summary>One section of a manifest, with its keys in lower case.</summary>
/// <param name="Path">Normalized; empty for <c>[.]</c>.</param>
/// <param name="Line">Of the header, from 1.</param>
public sealed record ManifestSection(string Path, int Line)
{
    public Dictionary<string, ManifestValue> Values { get; } = new(StringComparer.Ordinal);

    public Scm? Scm => this["scm"] is { } name ? ScmNames.Parse(name) : null;

    /// <summary>Null for a key that is absent or empty.</summary>
    public string? this[string key] => Values.GetValueOrDefault(key)?.Text is { Length: > 0 } text ? text : null;
}

public sealed record ManifestValue(string Text, int Line);

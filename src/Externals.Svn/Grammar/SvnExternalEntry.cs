namespace Externals.Svn;

/// <summary>What one line of an <c>svn:externals</c> value means.</summary>
/// <param name="Target">The canonical path, relative to the folder that has the property.</param>
/// <param name="Url">As written, without quotes, backslash escapes and the peg.</param>
/// <param name="Revision">A number or a UTC date in braces; null if the line has no <c>-r</c>, which leaves it to the peg.</param>
/// <param name="Peg">The same, or a keyword such as <c>BASE</c> that parses but fails on use; null for HEAD. The legacy <c>-r</c> sets both.</param>
public sealed record SvnExternalEntry(string Target, string Url, string? Revision = null, string? Peg = null)
{
    /// <summary>The revision that is checked out; null for HEAD.</summary>
    public string? EffectiveRevision => Revision ?? Peg;

    /// <summary>Whether both fetch the same thing to the same place, though only one may spell out a revision that equals its peg.</summary>
    public bool Means(SvnExternalEntry? other) =>
        other is not null && (Target, Url, EffectiveRevision, Peg) == (other.Target, other.Url, other.EffectiveRevision, other.Peg);
}

namespace Externals.Svn;

/// <summary>One line of an <c>svn:externals</c> value: a definition, a comment, a blank or a mistake.</summary>
public sealed class SvnExternalsLine
{
    internal SvnExternalsLine(int number, string text, string ending, DateReader dates)
    {
        Number = number;
        Text = text;
        Ending = ending;
        (Syntax, Error) = LineSyntax.Read(text, dates);
    }

    /// <summary>Counted from 1.</summary>
    public int Number { get; }

    /// <summary>Without the line end.</summary>
    public string Text { get; }

    /// <summary>LF, CRLF or CR; empty for a last line that has none.</summary>
    public string Ending { get; }

    /// <summary>Null for a blank line, a comment and a bad line.</summary>
    public SvnExternalEntry? Entry => Syntax?.Entry;

    /// <summary>Why Subversion refuses the line, as a clause in lower case; null if it does not.</summary>
    public string? Error { get; }

    /// <summary>Whether the target comes first.</summary>
    public bool IsLegacy => Syntax?.IsLegacy ?? false;

    internal LineSyntax? Syntax { get; }

    /// <summary>The error to report for a bad line; null for any other.</summary>
    public ExternalsException? ToException() =>
        Error is null
            ? null
            : new(
                ErrorId.InvalidSvnExternals,
                $"svn:externals line {Number} ({LineSyntax.Shorten(Text.Trim())}) is not valid, because {Error}. "
                    + "Correct or remove the line."
            );

    public override string ToString() => Text;
}

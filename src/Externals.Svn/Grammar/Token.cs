using System.Text;

namespace Externals.Svn;

/// <summary>One field of a line: where it starts, how it is written, and what is left once quotes and backslashes are gone.</summary>
internal sealed record Token(int Start, string Raw, string Opening, string Closing)
{
    /// <summary>What Subversion trims from a line. <see cref="string.Trim()"/> would take more.</summary>
    public const string WhiteSpace = " \t\v\f";

    public string Value { get; } = Unescape(Raw[Opening.Length..^Closing.Length]);

    public int End => Start + Raw.Length;

    /// <summary>The text between the quotes, or all of it.</summary>
    public string Body => Raw[Opening.Length..^Closing.Length];

    /// <summary>Cuts a line into at most <paramref name="limit"/> fields, as APR's <c>apr_tokenize_to_argv</c> does.</summary>
    public static List<Token> Split(string line, int limit)
    {
        var tokens = new List<Token>();
        var end = line.AsSpan().TrimEnd(WhiteSpace).Length;
        for (var i = line.Length - line.AsSpan().TrimStart(WhiteSpace).Length; i < end && tokens.Count < limit;)
        {
            if (line[i] is ' ' or '\t')
            {
                i++;
                continue;
            }

            var start = i;
            var opening = line[i] is '"' or '\'' ? line[i].ToString() : "";
            i += opening.Length;
            while (i < end && !EndsField(line[i], opening))
            {
                var hidesNext = line[i] == '\\' && i + 1 < end && CanBeHidden(line[i + 1]);
                i += hidesNext ? 2 : 1;
            }

            var closing = i < end ? opening : "";
            i += closing.Length;
            tokens.Add(new(start, line[start..i], opening, closing));
        }

        return tokens;
    }

    /// <summary>Whether a backslash before <paramref name="character"/> keeps it from ending a field.</summary>
    public static bool CanBeHidden(char character) => character is ' ' or '\t' or '"' or '\'';

    /// <summary>A field that reads back as <paramref name="value"/>, in quotes only where it must be.</summary>
    public static string Spell(string value)
    {
        if (value is not ([] or ['"' or '\'' or '#', ..]) && !value.AsSpan().ContainsAny(WhiteSpace + "\\"))
        {
            return value;
        }

        // A final backslash would hide the closing quote.
        return value.EndsWith('\\') ? Escape(value, WhiteSpace + "\"'#") : $"\"{Escape(value, "\"")}\"";
    }

    /// <summary>A field that reads back as <paramref name="value"/>, quoted or escaped in the manner of this one.</summary>
    public string Respell(string value)
    {
        if (value == Value)
        {
            return Raw;
        }

        if (Opening != "")
        {
            return Opening + Escape(value, Opening) + Closing;
        }

        return Raw.Contains("\\ ", StringComparison.Ordinal) ? Escape(value, " \t") : Spell(value);
    }

    private static bool EndsField(char character, string opening) =>
        opening == "" ? character is ' ' or '\t' : character == opening[0];

    private static string Escape(string value, string special) =>
        string.Concat(value.Select(c => c == '\\' || special.Contains(c) ? $"\\{c}" : $"{c}"));

    private static string Unescape(string body)
    {
        if (!body.Contains('\\'))
        {
            return body;
        }

        var value = new StringBuilder(body.Length);
        for (var i = 0; i < body.Length; i++)
        {
            if (body[i] == '\\')
            {
                i++;
            }

            if (i < body.Length)
            {
                value.Append(body[i]);
            }
        }

        return value.ToString();
    }
}

using System.Text.RegularExpressions;

namespace Externals.Svn;

/// <summary>Backslashes that were written as Windows path separators, which Subversion has read as escapes since 1.6.</summary>
public static partial class PathBackslashes
{
    /// <summary>
    /// The line with a slash for each separator, single or doubled. A comment stays, as does a backslash that hides a blank or a quote
    /// or is part of a user name. The result may not be valid.
    /// </summary>
    public static string Replace(string line)
    {
        if (!line.Contains('\\') || line.AsSpan().TrimStart(Token.WhiteSpace) is ['#', ..])
        {
            return line;
        }

        return Backslash().Replace(line, match => match.Groups["separator"].Success ? "/" : match.Value);
    }

    [GeneratedRegex("""://[^/@\s]+@|\\[ \t"']|(?<separator>\\\\?)""")]
    private static partial Regex Backslash();
}

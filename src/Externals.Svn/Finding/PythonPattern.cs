using System.Text.RegularExpressions;

namespace Externals.Svn.Finding;

/// <summary>A regular expression in Python's syntax, matched as <c>re.match</c> does: anchored at the start only.</summary>
internal sealed class PythonPattern
{
    private readonly string written;
    private readonly Regex regex;

    public PythonPattern(string pattern)
    {
        written = pattern;
        try
        {
            var translation = new PatternTranslation(pattern);
            regex = new Regex($@"\A(?:{translation.Text})", translation.Options | RegexOptions.CultureInvariant, Limits.RegexMatch);
            Names = translation.Names;
            GroupCount = translation.GroupCount;
        }
        catch (Exception error) when (error is FormatException or RegexParseException)
        {
            // The message of .NET quotes the translation, which the user has never seen.
            var cause = error is RegexParseException parse
                ? Regex.Replace($"{parse.Error}", "(?<=.)[A-Z]", " $0").ToLowerInvariant()
                : error.Message;
            throw new ExternalsException(
                ErrorId.InvalidPattern,
                $"'{pattern}' is no regular expression in Python's syntax: {cause}. Correct the pattern."
            );
        }
    }

    /// <summary>The number of each named group.</summary>
    public IReadOnlyDictionary<string, int> Names { get; }

    public int GroupCount { get; }

    public Match Match(string text)
    {
        try
        {
            return regex.Match(text);
        }
        catch (RegexMatchTimeoutException)
        {
            throw new ExternalsException(
                ErrorId.LimitExceeded,
                $"Matching '{written}' against {text} took longer than the limit of {Limits.RegexMatch.TotalSeconds} second. "
                    + "Simplify its nested repeats."
            );
        }
    }
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace Externals.Svn.Finding;

/// <summary>A template for Python's <c>Match.expand</c>, with <c>\1</c> and <c>\g&lt;name&gt;</c>. A group that took no part is empty.</summary>
internal sealed partial class PythonTemplate
{
    private readonly List<(string Text, int? Group)> parts;

    public PythonTemplate(string template, PythonPattern pattern)
    {
        try
        {
            parts = [.. Token().Matches(template).Select(token => Part(token, pattern))];
        }
        catch (FormatException error)
        {
            throw new ExternalsException(
                ErrorId.InvalidPattern,
                $@"The template '{template}' cannot be used: {error.Message}. Refer to a group of the include pattern as \1 or \g<name>."
            );
        }
    }

    public string Expand(Match match) =>
        string.Concat(parts.Select(part => part.Group is { } group ? match.Groups[group].Value : part.Text));

    private static (string Text, int? Group) Part(Match token, PythonPattern pattern)
    {
        var group = token.Groups["group"];
        return group.Success ? ("", GroupNumber(group.Value, pattern)) : (Literal(token.Value), null);
    }

    private static int GroupNumber(string group, PythonPattern pattern)
    {
        if (pattern.Names.TryGetValue(group, out var number))
        {
            return number;
        }

        if (int.TryParse(group, NumberStyles.None, null, out number) && number <= pattern.GroupCount)
        {
            return number;
        }

        throw new FormatException($"there is no group '{group}'");
    }

    // Unlike in a pattern, a backslash before punctuation stays.
    private static string Literal(string token) =>
        token switch
        {
            ['\\'] or ['\\', '\\'] => PythonEscapes.Character(token),
            ['\\', var next, ..] when char.IsAsciiLetterOrDigit(next) => PythonEscapes.Character(token),
            _ => token,
        };

    [GeneratedRegex(@"\\g<(?<group>[^>]*)>|\\[0-7]{3}|\\0[0-7]?|\\(?<group>[1-9][0-9]?)|\\.?|[^\\]+", RegexOptions.Singleline)]
    private static partial Regex Token();
}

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
            parts =
            [
                .. Token()
                    .Matches(template)
                    .Select(token =>
                        token.Groups["group"] is { Success: true } group
                            ? ("", Number(group.Value))
                            : (Literal(token.Value), (int?)null)
                    ),
            ];
        }
        catch (FormatException error)
        {
            throw new ExternalsException(
                ErrorId.InvalidPattern,
                $@"The template '{template}' cannot be used: {error.Message}. Refer to a group of the include pattern as \1 or \g<name>."
            );
        }

        int Number(string group) =>
            pattern.Names.TryGetValue(group, out var number)
            || (int.TryParse(group, NumberStyles.None, null, out number) && number <= pattern.GroupCount)
                ? number
                : throw new FormatException($"there is no group '{group}'");
    }

    public string Expand(Match match) =>
        string.Concat(parts.Select(part => part.Group is { } group ? match.Groups[group].Value : part.Text));

    // Unlike in a pattern, a backslash before punctuation stays.
    private static string Literal(string token) =>
        token is ['\\'] or ['\\', '\\'] || (token is ['\\', var next, ..] && char.IsAsciiLetterOrDigit(next))
            ? PythonEscapes.Character(token)
            : token;

    [GeneratedRegex(@"\\g<(?<group>[^>]*)>|\\[0-7]{3}|\\0[0-7]?|\\(?<group>[1-9][0-9]?)|\\.?|[^\\]+", RegexOptions.Singleline)]
    private static partial Regex Token();
}

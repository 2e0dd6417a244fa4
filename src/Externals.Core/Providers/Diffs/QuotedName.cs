using System.Text;
using System.Text.RegularExpressions;

namespace Externals.Providers;

/// <summary>A file's name in a patch, which is in quotes and has the escapes of C where it would be misread.</summary>
public static partial class QuotedName
{
    private const string Letters = "abtnvfr\"\\";
    private const string Meanings = "\a\b\t\n\v\f\r\"\\";

    public static bool NeedsEscapes(string name) => name.Any(NeedsEscape);

    public static string Write(string name) =>
        NeedsEscapes(name) || name.Contains(' ') ? $"\"{string.Concat(name.Select(Escaped))}\"" : name;

    /// <param name="raw">As <see cref="RawText"/>, in quotes or not.</param>
    public static string Read(string raw) =>
        RawText.Decode(raw is ['"', .. var inner, '"'] ? Escape().Replace(inner, Unescaped) : raw);

    private static bool NeedsEscape(char character) => character is < ' ' or '"' or '\\' or '\u007f';

    private static string Escaped(char character) =>
        character switch
        {
            _ when !NeedsEscape(character) => $"{character}",
            _ when Meanings.Contains(character) => $"\\{Letters[Meanings.IndexOf(character)]}",
            _ => $"\\{Convert.ToString(character, 8).PadLeft(3, '0')}",
        };

    private static string Unescaped(Match escape)
    {
        var code = escape.Groups[1].Value;
        return code.Length == 1 ? $"{Meanings[Letters.IndexOf(code[0])]}" : Encoding.Latin1.GetString([Convert.ToByte(code, 8)]);
    }

    [GeneratedRegex("""\\([0-3][0-7]{2}|[abtnvfr"\\])""")]
    private static partial Regex Escape();
}

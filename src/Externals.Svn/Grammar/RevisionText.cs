using System.Globalization;
using System.Text;

namespace Externals.Svn;

/// <summary>The spellings of a Subversion revision.</summary>
public static class RevisionText
{
    public const string Head = "HEAD";

    private static readonly string[] Keywords = [Head, "BASE", "PREV", "COMMITTED"];

    /// <summary>A plain number, a UTC date in braces or a keyword in capitals; null if <paramref name="text"/> is none of them.</summary>
    public static string? Normalize(string text) => Normalize(text, DateReader.Local);

    public static bool IsKeyword(string revision) => Keywords.Contains(revision);

    internal static string? Normalize(string text, DateReader dates) =>
        text.TrimStart('r') switch
        {
            ['{', .. var date, '}'] => dates.Read(date)?.ToString("{yyyy-MM-ddTHH:mm:ss.ffffffZ}", CultureInfo.InvariantCulture),
            [_, ..] digits when digits.All(char.IsAsciiDigit) => NumberOrLargest(digits).ToString(CultureInfo.InvariantCulture),
            var word => Array.Find(Keywords, keyword => Ascii.EqualsIgnoreCase(keyword, word)),
        };

    private static long NumberOrLargest(string digits) =>
        long.TryParse(digits, CultureInfo.InvariantCulture, out var number) ? number : long.MaxValue;
}

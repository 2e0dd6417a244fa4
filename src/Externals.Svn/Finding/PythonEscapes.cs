namespace Externals.Svn.Finding;

/// <summary>The backslash escapes that stand for one character, in Python's patterns and templates.</summary>
internal static class PythonEscapes
{
    /// <summary>Matches one escape, well formed or not.</summary>
    public const string Pattern = @"\\(?:[0-7]{1,3}|x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U00(?:0[0-9a-fA-F]|10)[0-9a-fA-F]{4}|.)";

    private const string ControlLetters = "abfnrtv";
    private const string ControlCharacters = "\a\b\f\n\r\t\v";

    public static string Character(string escape) =>
        escape[1..] switch
        {
            "" => throw new FormatException("it ends in a backslash"),
            [>= '0' and <= '7', ..] octal => $"{(char)Convert.ToInt32(octal, 8)}",
            ['x' or 'u' or 'U', .. { Length: > 0 } hex] => FromCodePoint(Convert.ToInt32(hex, 16)),
            [var letter] when ControlLetters.Contains(letter) => $"{ControlCharacters[ControlLetters.IndexOf(letter)]}",
            [var other] when !char.IsAsciiLetterOrDigit(other) => $"{other}",
            _ => throw new FormatException($"'{escape}' is no known escape"),
        };

    private static string FromCodePoint(int code) => code > char.MaxValue ? char.ConvertFromUtf32(code) : $"{(char)code}";
}

namespace Externals.Svn.Finding;

/// <summary>The backslash escapes that stand for one character, in Python's patterns and templates.</summary>
internal static class PythonEscapes
{
    /// <summary>Matches one escape, well formed or not.</summary>
    public const string Pattern = @"\\(?:[0-7]{1,3}|x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U00(?:0[0-9a-fA-F]|10)[0-9a-fA-F]{4}|.)";

    public static string Character(string escape) =>
        escape[1..] switch
        {
            "" => throw new FormatException("it ends in a backslash"),
            [>= '0' and <= '7', ..] octal => $"{(char)Convert.ToInt32(octal, 8)}",
            ['x' or 'u' or 'U', .. { Length: > 0 } hex] when Convert.ToInt32(hex, 16) is var code => code > char.MaxValue
                ? char.ConvertFromUtf32(code)
                : $"{(char)code}",
            [var letter] when "abfnrtv".IndexOf(letter) is >= 0 and var index => $"{"\a\b\f\n\r\t\v"[index]}",
            [var other] when !char.IsAsciiLetterOrDigit(other) => $"{other}",
            _ => throw new FormatException($"'{escape}' is no known escape"),
        };
}

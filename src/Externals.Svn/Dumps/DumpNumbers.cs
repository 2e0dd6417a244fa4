namespace Externals.Svn.Dumps;

/// <summary>Reads the numbers of a dump as svnadmin does. Null stands for one that is negative or too large to be a length.</summary>
internal static class DumpNumbers
{
    // Far past any real length, and low enough that sums of lengths cannot overflow.
    private const long Largest = 1L << 59;

    /// <summary>Whatever follows the digits is ignored, and no digits mean 0.</summary>
    public static long? InHeader(ReadOnlySpan<byte> text) => Leading(WithoutSign(text), out _);

    /// <summary>There must be digits, and nothing after them.</summary>
    public static long? InProperty(ReadOnlySpan<byte> text)
    {
        var digits = WithoutSign(text);
        var number = Leading(digits, out var count);
        return count > 0 && count == digits.Length ? number : null;
    }

    private static ReadOnlySpan<byte> WithoutSign(ReadOnlySpan<byte> text)
    {
        if (text is [>= (byte)'0', ..])
        {
            return text;
        }

        text = text.TrimStart(" \t\v\f\r"u8);
        return text is [(byte)'+', ..] ? text[1..] : text;
    }

    private static long? Leading(ReadOnlySpan<byte> text, out int count)
    {
        var number = 0L;
        for (count = 0; count < text.Length && char.IsAsciiDigit((char)text[count]); count++)
        {
            number = (number * 10) + (text[count] - '0');
            if (number >= Largest)
            {
                return null;
            }
        }

        return text is [(byte)'-', ..] ? null : number;
    }
}

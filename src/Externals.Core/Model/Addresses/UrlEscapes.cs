using System.Buffers;
using System.Globalization;
using System.Text;

namespace Externals.Model;

/// <summary>Percent escapes in the path of a Subversion URL.</summary>
internal static class UrlEscapes
{
    private static readonly SearchValues<char> Literal = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789!$&'()*+,-./:=@_~"
    );

    /// <summary>Escapes every byte that needs it, in upper case, and no other. A <c>%</c> that starts no escape is such a byte.</summary>
    public static string Normalize(string path)
    {
        if (!path.AsSpan().ContainsAnyExcept(Literal))
        {
            return path;
        }

        var bytes = Encoding.UTF8.GetBytes(path);
        var result = new StringBuilder();
        for (var i = 0; i < bytes.Length; i++)
        {
            var value = bytes[i];
            if (
                value == '%'
                && i + 2 < bytes.Length
                && char.IsAsciiHexDigit((char)bytes[i + 1])
                && char.IsAsciiHexDigit((char)bytes[i + 2])
            )
            {
                value = byte.Parse(bytes.AsSpan(i + 1, 2), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
                i += 2;
            }

            if (Literal.Contains((char)value))
            {
                result.Append((char)value);
            }
            else
            {
                result.Append(CultureInfo.InvariantCulture, $"%{value:X2}");
            }
        }

        return result.ToString();
    }
}

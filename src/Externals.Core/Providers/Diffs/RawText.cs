using System.Text;
using System.Text.Unicode;

namespace Externals.Providers;

/// <summary>Text of unknown encoding, held with one character for each byte so that no byte is lost.</summary>
public static class RawText
{
    /// <summary>Each with its line end.</summary>
    public static List<string> Lines(byte[] bytes)
    {
        var lines = new List<string>();
        var rest = bytes.AsSpan();
        while (!rest.IsEmpty)
        {
            var lineFeed = rest.IndexOf((byte)'\n');
            var length = lineFeed < 0 ? rest.Length : lineFeed + 1;
            lines.Add(Encoding.Latin1.GetString(rest[..length]));
            rest = rest[length..];
        }

        return lines;
    }

    public static bool IsUtf8(string raw) => Utf8.IsValid(Encoding.Latin1.GetBytes(raw));

    /// <summary>What is not UTF-8 is read as Latin-1, which is at least legible.</summary>
    public static string Decode(string raw) => IsUtf8(raw) ? Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(raw)) : raw;

    public static string WithoutLineEnd(string line) => line.TrimEnd('\r', '\n');
}

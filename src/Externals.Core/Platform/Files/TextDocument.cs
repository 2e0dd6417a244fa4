using System.Buffers;
using System.Text;

namespace Externals.Platform;

public readonly record struct TextLine(string Text, string End);

/// <summary>A text file as lines, which gives back the same bytes: encoding, mark, line ends and stray bytes survive.</summary>
public sealed class TextDocument
{
    // A byte that is no UTF-8 is carried as a lone surrogate, which no valid text holds.
    private const int StrayBase = 0xDC00;

    private static readonly byte[][] Marks =
    [
        [0xEF, 0xBB, 0xBF],
        [0xFF, 0xFE],
        [0xFE, 0xFF],
        [],
    ];

    private readonly byte[] mark;

    public TextDocument(byte[] bytes)
    {
        mark = Marks.First(candidate => bytes.AsSpan().StartsWith(candidate));
        var body = bytes.AsSpan(mark.Length);
        Lines = Split(IsUtf16 ? Utf16.GetString(body) : DecodeUtf8(body));
        NewLine = Lines.Count > 0 && Lines[0].End.Length > 0 ? Lines[0].End : "\n";
    }

    public List<TextLine> Lines { get; }

    /// <summary>The line end for new lines: that of the first line.</summary>
    public string NewLine { get; }

    public bool IsUtf16 => mark.Length == 2;

    private Encoding Utf16 => mark[0] == 0xFF ? Encoding.Unicode : Encoding.BigEndianUnicode;

    public static bool HasStrayBytes(string text) => text.EnumerateRunes().Any(rune => rune == Rune.ReplacementChar);

    /// <summary>Inserts a line; a file with no final line end still has none.</summary>
    public void Insert(int index, string text)
    {
        var end = index > 0 ? Lines[index - 1].End : NewLine;
        if (end.Length == 0)
        {
            Lines[index - 1] = Lines[index - 1] with { End = NewLine };
        }

        Lines.Insert(index, new TextLine(text, end));
    }

    public void Append(string text) => Insert(Lines.Count, text);

    /// <summary>Removes lines; a file with no final line end still has none.</summary>
    public void Remove(int index, int count = 1)
    {
        if (index > 0 && Lines[index + count - 1].End.Length == 0)
        {
            Lines[index - 1] = Lines[index - 1] with { End = "" };
        }

        Lines.RemoveRange(index, count);
    }

    public byte[] ToBytes()
    {
        var text = ToString();
        return [.. mark, .. IsUtf16 ? Utf16.GetBytes(text) : EncodeUtf8(text)];
    }

    public override string ToString() => string.Concat(Lines.Select(line => line.Text + line.End));

    private static List<TextLine> Split(string text)
    {
        var lines = new List<TextLine>();
        for (var start = 0; start < text.Length;)
        {
            var length = text.AsSpan(start).IndexOfAny('\r', '\n');
            var textEnd = length < 0 ? text.Length : start + length;
            var lineEnd = text.AsSpan(textEnd) switch
            {
                [] => "",
                ['\n', ..] => "\n",
                ['\r', '\n', ..] => "\r\n",
                _ => "\r",
            };
            lines.Add(new TextLine(text[start..textEnd], lineEnd));
            start = textEnd + lineEnd.Length;
        }

        return lines;
    }

    private static string DecodeUtf8(ReadOnlySpan<byte> bytes)
    {
        var chars = new char[bytes.Length];
        var length = 0;
        while (true)
        {
            var status = System.Text.Unicode.Utf8.ToUtf16(
                bytes,
                chars.AsSpan(length),
                out var read,
                out var written,
                replaceInvalidSequences: false
            );
            length += written;
            if (status == OperationStatus.Done)
            {
                return new string(chars, 0, length);
            }

            chars[length++] = (char)(StrayBase + bytes[read]);
            bytes = bytes[(read + 1)..];
        }
    }

    private static byte[] EncodeUtf8(ReadOnlySpan<char> text)
    {
        var bytes = new byte[Encoding.UTF8.GetByteCount(text)];
        var length = 0;
        while (true)
        {
            var status = System.Text.Unicode.Utf8.FromUtf16(
                text,
                bytes.AsSpan(length),
                out var read,
                out var written,
                replaceInvalidSequences: false
            );
            length += written;
            if (status == OperationStatus.Done)
            {
                return bytes[..length];
            }

            bytes[length++] = (byte)(text[read] - StrayBase);
            text = text[(read + 1)..];
        }
    }
}

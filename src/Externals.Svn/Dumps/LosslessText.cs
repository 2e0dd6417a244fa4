using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Externals.Svn.Dumps;

/// <summary>UTF-8 in which a stray byte survives, as a lone surrogate, which valid text never has.</summary>
internal static class LosslessText
{
    private const int StrayBase = 0xDC00;

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var text = new char[bytes.Length];
        var length = 0;
        while (true)
        {
            var status = Utf8.ToUtf16(bytes, text.AsSpan(length), out var read, out var written, replaceInvalidSequences: false);
            length += written;
            if (status == OperationStatus.Done)
            {
                return new string(text, 0, length);
            }

            text[length++] = (char)(StrayBase + bytes[read]);
            bytes = bytes[(read + 1)..];
        }
    }

    public static byte[] Encode(ReadOnlySpan<char> text)
    {
        var bytes = new byte[Encoding.UTF8.GetByteCount(text)];
        var length = 0;
        while (true)
        {
            var status = Utf8.FromUtf16(text, bytes.AsSpan(length), out var read, out var written, replaceInvalidSequences: false);
            length += written;
            if (status == OperationStatus.Done)
            {
                return bytes[..length];
            }

            bytes[length++] = (byte)text[read];
            text = text[(read + 1)..];
        }
    }

    /// <summary>The text with a replacement character for each stray byte, fit to be shown or serialized.</summary>
    public static string Printable(string text) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text));
}

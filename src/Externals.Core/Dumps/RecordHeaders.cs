using System.Globalization;
using System.Text;

namespace Externals.Dumps;

/// <summary>The headers of the record being read. One instance serves every record, so that a record costs no allocation.</summary>
internal sealed class RecordHeaders(DumpInput input)
{
    // Far past any real length, and low enough that sums of lengths cannot overflow.
    private const long LargestNumber = 1L << 60;

    private readonly byte[] block = new byte[DumpInput.BufferSize];
    private int length;
    private Range? path;
    private Number? propertyLength;
    private Number? contentLength;

    /// <summary>Where the record starts in the dump.</summary>
    public long Offset { get; private set; }

    public long? Version { get; private set; }

    public long? Revision { get; private set; }

    public bool IsNode => path is not null && Revision is null;

    public ReadOnlySpan<byte> Path => block.AsSpan(path ?? default);

    public long? PropertyLength => propertyLength?.Value;

    public long? TextLength { get; private set; }

    public long? ContentLength => contentLength?.Value;

    public static long? ParseNumber(ReadOnlySpan<byte> digits) =>
        digits is [.., >= (byte)'0' and <= (byte)'9']
        && long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        && number < LargestNumber
            ? number
            : null;

    /// <summary>Reads the next record's headers and the empty line after them.</summary>
    public void Read()
    {
        (Offset, path, propertyLength, contentLength, Version, Revision, TextLength) = (
            input.Offset,
            null,
            null,
            null,
            null,
            null,
            null
        );
        var bytes = input.ReadThrough("\n\n"u8, "a record's headers");
        bytes.CopyTo(block);
        length = bytes.Length;

        var hasUuid = false;
        for (var start = 0; start < length - 1;)
        {
            var line = bytes.Slice(start, bytes[start..].IndexOf((byte)'\n'));
            var colon = line.IndexOf(": "u8);
            if (colon <= 0)
            {
                throw input.Damaged("a header was expected, so a length before it may be wrong", Offset + start);
            }

            hasUuid |= line[..colon].SequenceEqual("UUID"u8);
            Note(line[..colon], (start + colon + 2)..(start + line.Length));
            start += line.Length + 1;
        }

        if (!hasUuid && path is null && (Version ?? Revision) is null)
        {
            throw input.Damaged("the record is neither a revision nor a node", Offset);
        }
    }

    /// <summary>Writes the headers as they were, but for a property block that has grown by <paramref name="growth"/> bytes.</summary>
    public void WriteTo(IByteSink sink, long growth = 0)
    {
        var written = 0;
        if (growth != 0)
        {
            foreach (
                var (digits, value) in new[] { propertyLength, contentLength }
                    .OfType<Number>()
                    .OrderBy(number => number.Digits.Start.Value)
            )
            {
                sink.Write(block.AsSpan(written..digits.Start));
                sink.Write(Encoding.ASCII.GetBytes((value + growth).ToString(CultureInfo.InvariantCulture)));
                written = digits.End.Value;
            }
        }

        sink.Write(block.AsSpan(written..length));
    }

    private void Note(ReadOnlySpan<byte> name, Range value)
    {
        if (name.SequenceEqual("Node-path"u8))
        {
            path = path is null ? value : throw input.Damaged("two records run into each other", Offset);
        }
        else if (name.SequenceEqual("Prop-content-length"u8))
        {
            propertyLength = new(value, ReadNumber(name, value, PropertyLength));
        }
        else if (name.SequenceEqual("Text-content-length"u8))
        {
            TextLength = ReadNumber(name, value, TextLength);
        }
        else if (name.SequenceEqual("Content-length"u8))
        {
            contentLength = new(value, ReadNumber(name, value, ContentLength));
        }
        else if (name.SequenceEqual("Revision-number"u8))
        {
            input.Revision = Revision = ReadNumber(name, value, Revision);
        }
        else if (name.SequenceEqual("SVN-fs-dump-format-version"u8))
        {
            Version = ReadNumber(name, value, Version);
        }
    }

    private long ReadNumber(ReadOnlySpan<byte> name, Range value, long? earlier) =>
        (earlier is null ? ParseNumber(block.AsSpan(value)) : null)
        ?? throw input.Damaged(
            $"{Encoding.ASCII.GetString(name)} is {(earlier is null ? "not a usable number" : "given twice")}",
            Offset + value.Start.Value
        );

    private readonly record struct Number(Range Digits, long Value);
}

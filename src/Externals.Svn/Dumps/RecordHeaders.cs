using System.Globalization;
using System.Text;

namespace Externals.Svn.Dumps;

/// <summary>The headers of the record being read. One instance serves every record, so that a record costs no allocation.</summary>
internal sealed class RecordHeaders(DumpInput input)
{
    private const string What = "a record's headers";

    private readonly byte[] block = new byte[DumpInput.BufferSize];
    private int length;
    private bool hasUuid;
    private bool hasAction;

    // Where in the block each value lies.
    private Range? path;
    private Range? revision;
    private Range? version;
    private Range? propertyLength;
    private Range? textLength;
    private Range? contentLength;

    /// <summary>Where the record starts in the dump.</summary>
    public long Offset { get; private set; }

    public long? Version { get; private set; }

    public long? Revision { get; private set; }

    public bool IsNode => path is not null && Revision is null;

    public ReadOnlySpan<byte> Path => block.AsSpan(path ?? default);

    public long? PropertyLength { get; private set; }

    public long? TextLength { get; private set; }

    public long? ContentLength { get; private set; }

    /// <summary>What is irregular about them, though svnadmin takes it; null if nothing is.</summary>
    public string? Oddity { get; private set; }

    /// <summary>Reads the next record's headers and the empty line after them, which the last record may lack.</summary>
    public void Read()
    {
        Reset();
        var bytes = input.ReadThrough("\n\n"u8, What, orLastLine: true);
        bytes.CopyTo(block);
        length = bytes.Length;
        for (var start = 0; start < length && bytes[start] != '\n';)
        {
            // The character after the colon is skipped, whatever it is.
            var line = bytes.Slice(start, bytes[start..].IndexOf((byte)'\n'));
            var colon = line.IndexOf((byte)':');
            if (colon < 0 || colon + 2 > line.Length)
            {
                throw input.Damaged("a header was expected, so a length before it may be wrong", Offset + start);
            }

            Note(line[..colon], (start + colon + 2)..(start + line.Length));
            start += line.Length + 1;
        }

        Revision = ReadNumber(revision, "Revision-number");
        input.Revision = Revision ?? input.Revision;
        Version = Revision is null && path is null && !hasUuid ? ReadNumber(version, "SVN-fs-dump-format-version") : null;
        PropertyLength = ReadNumber(propertyLength, "Prop-content-length");
        TextLength = ReadNumber(textLength, "Text-content-length");
        ContentLength = ReadNumber(contentLength, "Content-length");
        EnsureWhole(isClosed: bytes.EndsWith("\n\n"u8));
    }

    /// <summary>Writes the headers as they were, but for a property block that has grown by <paramref name="growth"/> bytes.</summary>
    public void WriteTo(IByteSink sink, long growth = 0)
    {
        var written = 0;
        if (growth != 0)
        {
            (Range? Digits, long? Value)[] lengths = [(propertyLength, PropertyLength), (contentLength, ContentLength)];
            var inOrder = lengths.OrderBy(header => header.Digits?.Start.Value);
            foreach (var header in inOrder)
            {
                if (header is ({ } digits, { } value))
                {
                    sink.Write(block.AsSpan(written..digits.Start));
                    sink.Write(Encoding.ASCII.GetBytes((value + growth).ToString(CultureInfo.InvariantCulture)));
                    written = digits.End.Value;
                }
            }
        }

        sink.Write(block.AsSpan(written..length));
    }

    private void Reset()
    {
        Offset = input.Offset;
        Oddity = null;
        path = null;
        revision = null;
        version = null;
        propertyLength = null;
        textLength = null;
        contentLength = null;
        hasUuid = false;
        hasAction = false;
    }

    private void EnsureWhole(bool isClosed)
    {
        var isRecord = hasUuid || path is not null || Version is not null || Revision is not null;
        if (!isClosed && (!isRecord || (IsNode && !hasAction)))
        {
            throw input.Truncated(What);
        }

        if (!isRecord)
        {
            throw input.Damaged("the record is neither a revision nor a node", Offset);
        }

        if (!isClosed)
        {
            Oddity = "it ends with no empty line after these headers, so it may be cut short";
        }
    }

    private void Note(ReadOnlySpan<byte> name, Range value)
    {
        if (name.SequenceEqual("Node-path"u8))
        {
            Keep(ref path, name, value);
        }
        else if (name.SequenceEqual("Node-action"u8))
        {
            hasAction = true;
        }
        else if (name.SequenceEqual("Prop-content-length"u8))
        {
            Keep(ref propertyLength, name, value);
        }
        else if (name.SequenceEqual("Text-content-length"u8))
        {
            Keep(ref textLength, name, value);
        }
        else if (name.SequenceEqual("Content-length"u8))
        {
            Keep(ref contentLength, name, value);
        }
        else if (name.SequenceEqual("Revision-number"u8))
        {
            Keep(ref revision, name, value);
        }
        else if (name.SequenceEqual("SVN-fs-dump-format-version"u8))
        {
            Keep(ref version, name, value);
        }
        else if (name.SequenceEqual("UUID"u8))
        {
            hasUuid = true;
        }
    }

    private void Keep(ref Range? header, ReadOnlySpan<byte> name, Range value)
    {
        if (header is not null)
        {
            Oddity = $"{Encoding.ASCII.GetString(name)} is given twice, and the last one counts";
        }

        header = value;
    }

    private long? ReadNumber(Range? header, string name)
    {
        if (header is not { } value)
        {
            return null;
        }

        return DumpNumbers.InHeader(block.AsSpan(value))
            ?? throw input.Damaged($"{name} is not a usable number", Offset + value.Start.Value);
    }
}

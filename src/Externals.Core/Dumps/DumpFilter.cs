using System.Globalization;
using System.Text;

namespace Externals.Dumps;

/// <summary>What a <see cref="DumpFilter"/> tells and asks.</summary>
internal interface IDumpEditor
{
    void SeeNode(long revision, ReadOnlySpan<byte> path);

    /// <summary>The new <c>svn:externals</c> value of a node; null to keep it.</summary>
    byte[]? Edit(long revision, ReadOnlySpan<byte> path, ReadOnlySpan<byte> value);
}

/// <summary>Copies a dump byte for byte, but for the <c>svn:externals</c> values that an editor replaces and the lengths that count them.</summary>
internal sealed class DumpFilter(DumpInput input, IByteSink output, IDumpEditor editor) : IDisposable
{
    private const string Block = "a property block";
    private const int NewestVersion = 3;

    private readonly RecordHeaders headers = new(input);
    private readonly HeldBytes properties = new(1024 * 1024);
    private readonly HeldBytes value = new(Limits.DefinitionBytes);
    private long version;

    private static ReadOnlySpan<byte> PropertyName => "svn:externals\n"u8;

    public void Copy()
    {
        DumpSignature.Require(input);
        while (input.Peek(1) is [var first, ..])
        {
            if (first is (byte)' ' or (>= (byte)'\t' and <= (byte)'\r'))
            {
                output.Write(input.ReadThrough("\n"u8, "a line"));
            }
            else
            {
                CopyRecord();
            }
        }
    }

    public void Dispose()
    {
        properties.Dispose();
        value.Dispose();
    }

    private void CopyRecord()
    {
        DumpSignature.RefuseConverted(input);
        headers.Read();
        version = headers.Version ?? version;
        if (version is < 1 or > NewestVersion)
        {
            throw input.Invalid(
                "cannot be read",
                headers.Offset,
                $"its format version is {version}",
                $"Versions 1 to {NewestVersion} can be repaired."
            );
        }

        if (headers.IsNode)
        {
            editor.SeeNode(input.Revision ?? throw input.Damaged("a node comes before any revision", headers.Offset), headers.Path);
        }

        // The earliest dumps give one length for the properties and the text together.
        var hasOneLength = version == 1 && (headers.PropertyLength ?? headers.TextLength) is null;
        var parts = (headers.PropertyLength ?? 0) + (headers.TextLength ?? 0);
        if (!hasOneLength && (headers.ContentLength ?? parts) != parts)
        {
            throw input.Damaged(
                $"Content-length is {headers.ContentLength}, but the properties and the text make {parts}",
                headers.Offset
            );
        }

        var (start, room) = (input.Offset, (hasOneLength ? headers.ContentLength : headers.PropertyLength) ?? 0);
        if (room > 0)
        {
            ReadProperties(start + room);
        }

        var used = input.Offset - start;
        if (!hasOneLength && used != room)
        {
            throw input.Damaged($"Prop-content-length is {room}, but the properties end after {used} bytes", headers.Offset);
        }

        headers.WriteTo(output, growth: properties.Length - used);
        properties.MoveTo(output);
        input.CopyTo(output, headers.TextLength ?? room - used, "a file's text");
    }

    private void ReadProperties(long end)
    {
        while (ReadLine(end) is var line && !line.SequenceEqual("PROPS-END\n"u8))
        {
            var isDeletion = line[0] == 'D';
            var length = LengthIn(line, isDeletion ? "D "u8 : "K "u8, end);
            properties.Write(line);
            var isExternals =
                headers.IsNode && length == PropertyName.Length - 1 && input.Peek(PropertyName.Length).StartsWith(PropertyName);
            CopyField(length, properties);
            if (!isDeletion)
            {
                ReadValue(isExternals, end);
            }
        }

        properties.Write("PROPS-END\n"u8);
    }

    private void ReadValue(bool isExternals, long end)
    {
        var line = ReadLine(end);
        var length = LengthIn(line, "V "u8, end);
        if (!isExternals)
        {
            properties.Write(line);
            CopyField(length, properties);
            return;
        }

        if (length > Limits.DefinitionBytes)
        {
            throw new ExternalsException(
                ErrorId.LimitExceeded,
                $"The svn:externals value at byte {input.Offset}, in revision {input.Revision}, is said to have {length} bytes, which is over the limit of "
                    + $"{Limits.DefinitionBytes >> 20} MiB. If the dump is not damaged, take that path out with svndumpfilter."
            );
        }

        var lengthLine = line.ToArray();
        value.Clear();
        input.CopyTo(value, length, Block);
        var edited = editor.Edit(input.Revision!.Value, headers.Path, value.Span);
        properties.Write(
            edited is null ? lengthLine : Encoding.ASCII.GetBytes(string.Create(CultureInfo.InvariantCulture, $"V {edited.Length}\n"))
        );
        properties.Write(edited ?? value.Span);
        CopyField(0, properties);
    }

    private ReadOnlySpan<byte> ReadLine(long end)
    {
        var line = input.ReadThrough("\n"u8, Block);
        return input.Offset <= end
            ? line
            : throw input.Damaged("the properties are longer than the record's headers say", input.Offset - line.Length);
    }

    private long LengthIn(ReadOnlySpan<byte> line, ReadOnlySpan<byte> tag, long end) =>
        (line.StartsWith(tag) ? RecordHeaders.ParseNumber(line[tag.Length..^1]) : null) is { } length && length < end - input.Offset
            ? length
            : throw input.Damaged("a property's length is missing, or is more than its record holds", input.Offset - line.Length);

    /// <summary>Copies a name or a value, and the line end that must follow it.</summary>
    private void CopyField(long length, IByteSink sink)
    {
        input.CopyTo(sink, length, Block);
        if (input.Peek(1) is [not (byte)'\n', ..])
        {
            throw input.Damaged("a property does not end where its length says");
        }

        input.CopyTo(sink, 1, Block);
    }
}

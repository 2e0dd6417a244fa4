using System.Globalization;
using System.Text;

namespace Externals.Svn.Dumps;

/// <summary>What a <see cref="DumpFilter"/> tells and asks.</summary>
internal interface IDumpEditor
{
    void SeeNode(long revision, ReadOnlySpan<byte> path);

    /// <summary>The new <c>svn:externals</c> value of a node; null to keep it.</summary>
    byte[]? Edit(long revision, ReadOnlySpan<byte> path, ReadOnlySpan<byte> value);

    /// <summary>Hears of something that no dumper writes, but that svnadmin loads.</summary>
    void SeeOddity(string message);
}

/// <summary>
/// Copies a dump byte for byte, but for the <c>svn:externals</c> values that an editor replaces and the lengths that count them.
/// It finds the end of each part where <c>svnadmin load</c> does, also when a length is wrong.
/// </summary>
internal sealed class DumpFilter(DumpInput input, IByteSink output, IDumpEditor editor) : IDisposable
{
    private const string Block = "a property block";
    private const int NewestVersion = 3;

    private readonly RecordHeaders headers = new(input);
    private readonly HeldBytes properties = new(1024 * 1024);
    private readonly HeldBytes value = new(Limits.DefinitionBytes);
    private long version;
    private bool isEdited;
    private bool hasSeenOddity;

    private static ReadOnlySpan<byte> PropertyName => "svn:externals\n"u8;

    public void Copy()
    {
        DumpSignature.Require(input);

        // The first line stands alone, and needs no empty line after it.
        var firstLine = input.ReadThrough("\n"u8, "the format version");
        output.Write(firstLine);
        TakeVersion(DumpNumbers.InHeader(firstLine[(firstLine.IndexOf((byte)':') + 1)..]) ?? 0, offset: 0);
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

    private void TakeVersion(long number, long offset)
    {
        if (number is < 1 or > NewestVersion)
        {
            var nextStep = $"Versions 1 to {NewestVersion} can be repaired.";
            throw input.Invalid("cannot be read", offset, $"its format version is {number}", nextStep);
        }

        version = number;
    }

    private void CopyRecord()
    {
        DumpSignature.RefuseConverted(input);
        headers.Read();
        TakeVersion(headers.Version ?? version, headers.Offset);
        if (headers.IsNode)
        {
            var revision = input.Revision ?? throw input.Damaged("a node comes before any revision", headers.Offset);
            editor.SeeNode(revision, headers.Path);
        }

        // The earliest dumps give one length for the properties and the text together.
        var hasOneLength = version == 1 && headers.PropertyLength is null && headers.TextLength is null;
        var room = (hasOneLength ? headers.ContentLength : headers.PropertyLength) ?? 0;
        var used = ReadProperties(room);
        var counted = hasOneLength ? used : room;
        var text = headers.TextLength ?? 0;
        var rest = (headers.ContentLength ?? counted + text) - counted - text;
        if (rest < 0)
        {
            var cause = $"Content-length is {headers.ContentLength}, but the properties and the text make {counted + text}";
            throw input.Damaged(cause, headers.Offset);
        }

        NoteOddities(used, counted, skipped: hasOneLength ? 0 : rest);

        // A wrong length is set right along with the edit, since it might now fall between two properties and end the block there.
        headers.WriteTo(output, growth: isEdited ? properties.Length - counted : 0);
        properties.MoveTo(output);
        input.CopyTo(output, text + rest, "a file's text");
    }

    private void NoteOddities(long used, long counted, long skipped)
    {
        if (headers.Oddity is { } oddity)
        {
            Note(oddity);
        }
        else if (skipped > 0)
        {
            Note($"Content-length is {skipped} more than the properties and the text, so that many bytes are passed over");
        }
        else if (used != counted)
        {
            Note($"Prop-content-length is {counted}, but the properties end after {used} bytes");
        }
    }

    /// <summary>Only the first is told, since the tool that made it has likely made many.</summary>
    private void Note(string oddity)
    {
        if (!hasSeenOddity)
        {
            hasSeenOddity = true;
            editor.SeeOddity(
                $"The dump is irregular at byte {headers.Offset}, {input.Place}: {oddity}. It is read as 'svnadmin load' reads it."
            );
        }
    }

    /// <summary>Reads up to <c>PROPS-END</c>, or until a property ends exactly where the headers say. Returns the bytes read.</summary>
    private long ReadProperties(long room)
    {
        var start = input.Offset;
        var end = input.Offset + room;
        isEdited = false;
        while (input.Offset != end)
        {
            var line = input.ReadThrough("\n"u8, Block);
            properties.Write(line);
            if (line.SequenceEqual("PROPS-END\n"u8))
            {
                break;
            }

            var isDeletion = line[0] == 'D';
            var length = LengthIn(line, isDeletion ? "D "u8 : "K "u8);
            var isExternals =
                headers.IsNode && length == PropertyName.Length - 1 && input.Peek(PropertyName.Length).StartsWith(PropertyName);
            CopyField(length, properties);
            if (!isDeletion)
            {
                ReadValue(isExternals, end);
            }
        }

        return input.Offset - start;
    }

    private void ReadValue(bool isExternals, long end)
    {
        var line = input.ReadThrough("\n"u8, Block);
        var length = LengthIn(line, "V "u8);
        if (!isExternals)
        {
            properties.Write(line);
            CopyField(length, properties);
            return;
        }

        if (length > Limits.DefinitionBytes && length >= end - input.Offset)
        {
            throw input.Damaged("a property's length is more than its record holds", input.Offset - line.Length);
        }

        if (length > Limits.DefinitionBytes)
        {
            throw new ExternalsException(
                ErrorId.LimitExceeded,
                $"The svn:externals value at byte {input.Offset}, in revision {input.Revision}, is said to have {length} bytes, "
                    + $"which is over the limit of {Limits.DefinitionBytes >> 20} MiB. "
                    + "If the dump is not damaged, take that path out with svndumpfilter."
            );
        }

        var lengthLine = line.ToArray();
        value.Clear();
        input.CopyTo(value, length, Block);
        var edited = editor.Edit(input.Revision!.Value, headers.Path, value.Span);
        if (edited is null)
        {
            properties.Write(lengthLine);
            properties.Write(value.Span);
        }
        else
        {
            isEdited = true;
            properties.Write(Encoding.ASCII.GetBytes(string.Create(CultureInfo.InvariantCulture, $"V {edited.Length}\n")));
            properties.Write(edited);
        }

        CopyField(0, properties);
    }

    private long LengthIn(ReadOnlySpan<byte> line, ReadOnlySpan<byte> tag)
    {
        if (line.StartsWith(tag) && DumpNumbers.InProperty(line[tag.Length..^1]) is { } length)
        {
            return length;
        }

        throw input.Damaged("a property's length is missing", input.Offset - line.Length);
    }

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

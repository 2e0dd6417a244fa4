namespace Externals.Svn.Dumps;

/// <summary>Takes the bytes of a dump.</summary>
internal interface IByteSink
{
    void Write(ReadOnlySpan<byte> bytes);
}

/// <summary>Reads a dump through one fixed buffer, and knows where it is. A span that it returns is good until the next call.</summary>
/// <param name="onRead">Called before each read of the stream.</param>
internal sealed class DumpInput(Stream stream, Action onRead)
{
    /// <summary>Also the longest line and the longest block of headers.</summary>
    public const int BufferSize = 256 * 1024;

    private readonly byte[] buffer = new byte[BufferSize];
    private int start;
    private int end;

    /// <summary>How many bytes have been taken.</summary>
    public long Offset { get; private set; }

    /// <summary>The revision being read; null before the first.</summary>
    public long? Revision { get; set; }

    public string Place => Revision is null ? "before the first revision" : $"in revision {Revision}";

    /// <summary>At least <paramref name="count"/> of the next bytes, unless the dump ends first. They are not taken.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        while (end - start < count && Fill()) { }

        return buffer.AsSpan(start..end);
    }

    /// <summary>Takes everything up to and including <paramref name="terminator"/>.</summary>
    /// <param name="terminator">What to look for.</param>
    /// <param name="what">What is being read, for messages.</param>
    /// <param name="orLastLine">The end of the dump will do as well, if it comes after a whole line.</param>
    public ReadOnlySpan<byte> ReadThrough(ReadOnlySpan<byte> terminator, string what, bool orLastLine = false)
    {
        var searched = 0;
        while (true)
        {
            var found = buffer.AsSpan((start + searched)..end).IndexOf(terminator);
            if (found >= 0)
            {
                return Take(searched + found + terminator.Length);
            }

            searched = Math.Max(0, end - start - terminator.Length + 1);
            if (end - start == BufferSize)
            {
                throw Damaged($"{what} does not end within {BufferSize / 1024} KiB");
            }

            if (!Fill())
            {
                var endsAfterLine = end > start && buffer[end - 1] == '\n';
                if (orLastLine && endsAfterLine)
                {
                    return Take(end - start);
                }

                throw Truncated(what);
            }
        }
    }

    public void CopyTo(IByteSink sink, long count, string what)
    {
        while (count > 0)
        {
            if (start == end && !Fill())
            {
                throw Truncated(what);
            }

            var bytes = Take((int)Math.Min(count, end - start));
            sink.Write(bytes);
            count -= bytes.Length;
        }
    }

    public ExternalsException Damaged(string cause, long? offset = null) => Invalid("is damaged", offset ?? Offset, cause);

    public ExternalsException Invalid(string state, long offset, string cause, string nextStep = "Make or copy the dump again.") =>
        new(
            ErrorId.InvalidDump,
            $"The dump {state} at byte {offset}, {Place}: {cause}. {nextStep}"
        );

    public ExternalsException Truncated(string what) => Invalid("is truncated", Offset + end - start, $"it ends inside {what}");

    private ReadOnlySpan<byte> Take(int count)
    {
        start += count;
        Offset += count;
        return buffer.AsSpan(start - count, count);
    }

    private bool Fill()
    {
        onRead();
        buffer.AsSpan(start..end).CopyTo(buffer);
        end -= start;
        start = 0;
        try
        {
            var count = stream.Read(buffer.AsSpan(end));
            end += count;
            return count > 0;
        }
        catch (InvalidDataException)
        {
            throw Damaged("its gzip compression is cut short or corrupt", Offset + end);
        }
    }
}

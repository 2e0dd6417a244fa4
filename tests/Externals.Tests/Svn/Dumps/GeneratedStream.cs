using System.Text;
using Externals.Svn.Dumps;

namespace Externals.Tests.Dumps;

/// <summary>A head, any number of filler bytes and a tail, at most <paramref name="step"/> bytes a read.</summary>
internal sealed class GeneratedStream(string head, long filler, string tail, int step = int.MaxValue) : ReadOnlyStream
{
    private long position;

    public override int Read(Span<byte> buffer)
    {
        var (text, at) = position < head.Length ? (head, position) : (tail, position - head.Length - filler);
        var count = (int)Math.Min(Math.Min(step, buffer.Length), at < 0 ? -at : text.Length - at);
        if (at < 0)
        {
            buffer[..count].Clear();
        }
        else
        {
            Encoding.Latin1.GetBytes(text.AsSpan((int)at, count), buffer);
        }

        position += count;
        return count;
    }
}

/// <summary>Counts what is written and keeps only its end.</summary>
internal sealed class TailStream : MemoryStream
{
    private const int Kept = 1000;

    public long Count { get; private set; }

    public string Tail { get; private set; } = "";

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        Count += buffer.Length;
        Tail += Encoding.Latin1.GetString(buffer[Math.Max(0, buffer.Length - Kept)..]);
        Tail = Tail[Math.Max(0, Tail.Length - Kept)..];
    }
}

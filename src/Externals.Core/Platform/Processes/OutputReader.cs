using System.Buffers;
using System.Text;

namespace Externals.Platform;

/// <summary>Drains one stream of a child process on a thread of its own, so that the child never blocks on a full pipe.</summary>
internal sealed class OutputReader
{
    private readonly ArrayBufferWriter<byte> received = new();
    private readonly Task reading;

    public OutputReader(Stream stream, int limit, Action<string>? onLine, Action onOverflow)
    {
        reading = Task.Factory.StartNew(
            () => Drain(stream, limit, onLine, onOverflow),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    public long Length => received.WrittenCount;

    public bool Overflowed { get; private set; }

    /// <summary>Waits for the stream's end and returns what has arrived.</summary>
    public byte[] Finish(TimeSpan patience, CancellationToken cancellation)
    {
        reading.Wait(patience, cancellation);
        lock (received)
        {
            return received.WrittenSpan.ToArray();
        }
    }

    private void Drain(Stream stream, int limit, Action<string>? onLine, Action onOverflow)
    {
        using var owned = stream;
        var buffer = new byte[32 * 1024];
        for (int count; (count = stream.Read(buffer)) > 0;)
        {
            if (Length + count > limit)
            {
                Overflowed = true;
                onOverflow();
                return;
            }

            lock (received)
            {
                received.Write(buffer.AsSpan(0, count));
            }

            if (onLine is not null)
            {
                var lines = buffer.AsSpan(0, count).TrimEnd("\r\n "u8);
                onLine(Encoding.UTF8.GetString(lines[(lines.LastIndexOfAny((byte)'\r', (byte)'\n') + 1)..]));
            }
        }
    }
}

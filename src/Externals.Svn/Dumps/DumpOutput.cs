using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Externals.Svn.Dumps;

/// <summary>Writes on a thread of its own, through a few fixed buffers, so that reading and writing overlap.</summary>
internal sealed class DumpOutput : IByteSink, IDisposable
{
    private const int ChunkSize = 512 * 1024;
    private const int SpareChunks = 3;

    private readonly BlockingCollection<byte[]> free = [];
    private readonly BlockingCollection<ArraySegment<byte>> full = [];
    private readonly Thread writer;
    private volatile ExceptionDispatchInfo? failure;
    private byte[] chunk = new byte[ChunkSize];
    private int used;

    public DumpOutput(Stream stream)
    {
        for (var i = 0; i < SpareChunks; i++)
        {
            free.Add(new byte[ChunkSize]);
        }

        writer = new Thread(() => Drain(stream)) { IsBackground = true };
        writer.Start();
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        while (bytes.Length > ChunkSize - used)
        {
            var room = ChunkSize - used;
            bytes[..room].CopyTo(chunk.AsSpan(used));
            bytes = bytes[room..];
            full.Add(chunk);
            chunk = free.Take();
            used = 0;
            failure?.Throw();
        }

        bytes.CopyTo(chunk.AsSpan(used));
        used += bytes.Length;
    }

    /// <summary>Waits until everything is written, and throws what went wrong.</summary>
    public void Complete()
    {
        Finish();
        failure?.Throw();
    }

    public void Dispose()
    {
        Finish();
        free.Dispose();
        full.Dispose();
    }

    private void Finish()
    {
        if (!full.IsAddingCompleted)
        {
            full.Add(new(chunk, 0, used));
            full.CompleteAdding();
            writer.Join();
        }
    }

    private void Drain(Stream stream)
    {
        foreach (var bytes in full.GetConsumingEnumerable())
        {
            try
            {
                if (failure is null)
                {
                    stream.Write(bytes);
                }
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }

            free.Add(bytes.Array!);
        }
    }
}

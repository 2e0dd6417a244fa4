namespace Externals.Svn.Dumps;

/// <summary>Bytes that must wait until their length is known. Past a limit they wait in a temporary file, which keeps memory flat.</summary>
internal sealed class HeldBytes(int memoryLimit) : IByteSink, IDisposable
{
    private readonly MemoryStream memory = new();
    private FileStream? overflow;

    public long Length => memory.Length + (overflow?.Length ?? 0);

    /// <summary>The bytes that fit in memory.</summary>
    public ReadOnlySpan<byte> Span => memory.GetBuffer().AsSpan(0, (int)memory.Length);

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (overflow is null && memory.Length + bytes.Length > memoryLimit)
        {
            overflow = new FileStream(
                Path.GetTempFileName(),
                FileMode.Open,
                FileAccess.ReadWrite,
                FileShare.None,
                64 * 1024,
                FileOptions.DeleteOnClose
            );
        }

        (overflow ?? (Stream)memory).Write(bytes);
    }

    public void MoveTo(IByteSink sink)
    {
        sink.Write(Span);
        if (overflow is not null)
        {
            overflow.Position = 0;
            var buffer = new byte[64 * 1024];
            for (int count; (count = overflow.Read(buffer)) > 0;)
            {
                sink.Write(buffer.AsSpan(0, count));
            }
        }

        Clear();
    }

    public void Clear()
    {
        memory.SetLength(0);
        overflow?.Dispose();
        overflow = null;
    }

    public void Dispose()
    {
        Clear();
        memory.Dispose();
    }
}

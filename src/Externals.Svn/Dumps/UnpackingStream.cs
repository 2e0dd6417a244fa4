using System.IO.Compression;

namespace Externals.Svn.Dumps;

/// <summary>Reads a stream as it is or, if it has the signature of gzip, unpacked. The stream stays open.</summary>
internal sealed class UnpackingStream : ReadOnlyStream
{
    private readonly Packed packed;
    private readonly GZipStream? gzip;

    public UnpackingStream(Stream source)
    {
        var signature = new byte[2];
        signature = signature[..source.ReadAtLeast(signature, signature.Length, throwOnEndOfStream: false)];
        var isGzip = signature is [0x1F, 0x8B];
        packed = new Packed(signature, source, isGzip);
        gzip = isGzip ? new GZipStream(packed, CompressionMode.Decompress) : null;
    }

    public override int Read(Span<byte> buffer)
    {
        var count = (gzip ?? (Stream)packed).Read(buffer);
        if (count == 0 && !packed.HasEnded)
        {
            throw new InvalidDataException("Other data follows the compressed data.");
        }

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        gzip?.Dispose();
        packed.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>
    /// GZipStream ends quietly when its input is cut short. So the input gets one byte more, which starts no gzip member:
    /// after complete data GZipStream stops at that byte, and after incomplete data it asks for another.
    /// </summary>
    private sealed class Packed(ReadOnlyMemory<byte> signature, Stream source, bool isGzip) : ReadOnlyStream
    {
        public bool HasEnded { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            if (!signature.IsEmpty)
            {
                buffer[0] = signature.Span[0];
                signature = signature[1..];
                return 1;
            }

            if (HasEnded && isGzip)
            {
                throw new InvalidDataException("The compressed data is cut short.");
            }

            if (HasEnded)
            {
                return 0;
            }

            var count = source.Read(buffer);
            HasEnded = count == 0;
            if (HasEnded && isGzip)
            {
                buffer[count++] = 0xFF;
            }

            return count;
        }
    }
}

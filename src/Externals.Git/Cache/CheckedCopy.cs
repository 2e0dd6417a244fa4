using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Externals.Git;

/// <summary>Copies a file and sums it on the way. The sum tells damage, not forgery, and costs next to nothing.</summary>
internal static class CheckedCopy
{
    private const int BlockSize = 256 * 1024;

    /// <summary>Returns the length and the CRC-32C of what was copied, as one word.</summary>
    public static string Make(string from, string to, CancellationToken cancellation)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(to) ?? to);
        using var source = new FileStream(from, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0);
        using var target = new FileStream(to, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        var buffer = ArrayPool<byte>.Shared.Rent(BlockSize);
        var sum = uint.MaxValue;
        for (int count; (count = source.Read(buffer)) > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            sum = Add(sum, buffer.AsSpan(0, count));
            target.Write(buffer, 0, count);
        }

        ArrayPool<byte>.Shared.Return(buffer);
        return $"{target.Position}:{~sum:x8}";
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint Add(uint sum, ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            sum = BitOperations.Crc32C(sum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (var last in bytes)
        {
            sum = BitOperations.Crc32C(sum, last);
        }

        return sum;
    }
}

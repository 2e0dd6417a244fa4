using System;
using System.Collections.Generic;
using System.IO;
using System.Text;

namespace Externals.Benchmarks;

/// <summary>
/// A Subversion dump in which every revision adds a file and every tenth sets svn:externals. It is streamed, so any size fits in
/// memory.
/// </summary>
public sealed class SampleDump(int revisions, long fileBytes)
{
    private const int BlockBytes = 1 << 20;

    public void Write(string path, string server)
    {
        using var file = File.Create(path);
        foreach (var piece in Pieces(server))
        {
            file.Write(piece.Span);
        }
    }

    /// <summary>Whether the file is exactly what <see cref="Write"/> gives for that server.</summary>
    public bool Matches(string path, string server)
    {
        using var file = File.OpenRead(path);
        var buffer = new byte[BlockBytes];
        foreach (var piece in Pieces(server))
        {
            var read = file.ReadAtLeast(buffer.AsSpan(0, piece.Length), piece.Length, throwOnEndOfStream: false);
            if (!piece.Span.SequenceEqual(buffer.AsSpan(0, read)))
            {
                return false;
            }
        }

        return file.ReadByte() < 0;
    }

    private static byte[] Bytes(string text) => Encoding.ASCII.GetBytes(text);

    private static string Properties(string name, string value)
    {
        var block = $"K {name.Length}\n{name}\nV {value.Length}\n{value}\nPROPS-END\n";
        return $"Prop-content-length: {block.Length}\nContent-length: {block.Length}\n\n{block}";
    }

    private IEnumerable<ReadOnlyMemory<byte>> Pieces(string server)
    {
        var block = new byte[BlockBytes];
        new Random(1).NextBytes(block);

        yield return Bytes("SVN-fs-dump-format-version: 2\n\nUUID: 7bf7a5ef-cabf-4310-b7d4-93df341afa7e\n\n");
        yield return Bytes($"Revision-number: 0\n{Properties("svn:date", "2020-01-01T00:00:00.000000Z")}\n");
        for (var revision = 1; revision <= revisions; revision++)
        {
            yield return Bytes($"Revision-number: {revision}\n{Properties("svn:log", $"Add file {revision}")}\n");
            if (revision % 10 == 1)
            {
                var value = $"{server}/svn/lib{revision}/trunk lib\n";
                yield return Bytes(
                    $"Node-path: folder{revision}\nNode-kind: dir\nNode-action: add\n{Properties("svn:externals", value)}\n\n"
                );
            }

            yield return Bytes(
                $"Node-path: file{revision}.bin\nNode-kind: file\nNode-action: add\n"
                    + $"Prop-content-length: 10\nText-content-length: {fileBytes}\nContent-length: {fileBytes + 10}\n\nPROPS-END\n"
            );
            for (var left = fileBytes; left > 0; left -= BlockBytes)
            {
                yield return block.AsMemory(0, (int)Math.Min(left, BlockBytes));
            }

            yield return Bytes("\n\n");
        }
    }
}

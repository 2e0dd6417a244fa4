using System.IO.Compression;
using System.Text;
using static Externals.Tests.Dumps.DumpText;

namespace Externals.Tests.Dumps;

public class DumpFormatTests
{
    private const string Before = "^/lib a\\\\b\r\n";
    private const string After = "^/lib a/b\n";

    public static string Gzip(string dump)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            Open(dump).CopyTo(gzip);
        }

        return Encoding.Latin1.GetString(packed.ToArray());
    }

    [Fact]
    public void Only_a_property_of_a_node_is_taken_for_a_definition()
    {
        var decoy = Folder("x", Before);
        var dump =
            Start
            + Revision(1, Property("svn:externals", Before) + Property("svn:log", decoy))
            + FileNode("a.dump", decoy)
            + Folder("b", "", Property("svn:externals2", Before) + Property("note", decoy) + Field('D', "svn:externals"));

        Assert.Equal(dump, Repair(dump));
    }

    [Fact]
    public void Headers_may_come_in_any_order_and_filler_between_records_is_kept()
    {
        static string Dump(string value)
        {
            var block = Property("svn:externals", value) + "PROPS-END\n";
            return $"{Start}{Revision(1)} filler\n\n\nContent-length: {block.Length}\nX-Other: y\nProp-content-length: {block.Length}\nNode-path: \n\n{block}"
                + $"Node-path: a\nProp-content-length: {block.Length}\n\n{block}Node-path: b\nNode-action: delete\n\n";
        }

        var report = new DumpReport();
        Assert.Equal(Dump(After), Repair(Dump(Before), report: report));
        Assert.Equal([".", "a"], report.Changes.Select(change => change.DefinedIn).Distinct());
    }

    [Fact]
    public void The_earliest_format_has_one_length_for_properties_and_text()
    {
        static string Node(string body) => $"Node-path: a\nContent-length: {body.Length}\n\n{body}\n";
        static string Dump(string value) =>
            "SVN-fs-dump-format-version: 1\n\nRevision-number: 1\nContent-length: 10\n\nPROPS-END\n\n"
            + Node("PROPS-END\nK 13\nsvn:externals\n")
            + Node(Property("svn:externals", value) + "PROPS-END\n");

        Assert.Equal(Dump(After), Repair(Dump(Before)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(100_000)]
    public void Joined_dumps_are_read_plain_or_compressed_however_the_bytes_arrive(int step)
    {
        var (first, second) = (WithValue(Before), WithValue(Before).Replace("version: 2", "version: 3"));
        var expected = WithValue(After) + WithValue(After).Replace("version: 2", "version: 3");

        Assert.All([first + second, Gzip(first + second), Gzip(first) + Gzip(second)], dump =>
            Assert.Equal(expected, Repair(new GeneratedStream(dump, 0, "", step)))
        );
    }

    [Fact]
    public void A_property_too_large_to_hold_in_memory_may_come_before_the_definition()
    {
        static string Dump(string value) =>
            Start + Revision(1) + Folder("a", value, Property("big", new string('x', 3_000_000))) + Folder("b", value);

        Assert.True(Dump(After) == Repair(Dump(Before)));
    }

    [Fact]
    public void A_text_over_4_GB_streams_through_in_flat_memory()
    {
        const long Size = (1L << 32) + 5;
        var head = $"{Start}{Revision(1)}Node-path: big\nText-content-length: {Size}\nContent-length: {Size}\n\n";
        using var result = new TailStream();
        var allocated = GC.GetAllocatedBytesForCurrentThread();

        Repair(new GeneratedStream(head, Size, Folder("a", Before)), result);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 8 << 20);
        Assert.Equal(head.Length + Size + Folder("a", After).Length, result.Count);
        Assert.EndsWith("\0" + Folder("a", After), result.Tail, StringComparison.Ordinal);
    }

    [Fact]
    public void A_failure_to_write_ends_the_repair()
    {
        using var tooSmall = new MemoryStream(new byte[10]);

        Assert.Throws<NotSupportedException>(() => Repair(Open(WithValue(Before)), tooSmall));
    }
}

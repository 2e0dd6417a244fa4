using System.Text;
using System.Text.RegularExpressions;
using static Externals.Tests.Dumps.DumpText;

namespace Externals.Tests.Dumps;

public partial class DamagedDumpTests
{
    private static readonly string Good =
        Start + Revision(7, Property("svn:log", "Add")) + Folder("app", "^/lib a\\b\n") + FileNode("app/a.txt", "one");

    [Fact]
    public void A_dump_cut_anywhere_inside_a_record_is_truncated_at_that_byte()
    {
        var (start, end) = (
            Good.IndexOf("Node-path: app\n", StringComparison.Ordinal),
            Good.IndexOf("Node-path: app/", StringComparison.Ordinal)
        );
        foreach (var length in Enumerable.Range(start + 1, Good.Length - start - 3).Where(length => length < end - 2 || length > end))
        {
            // svnadmin loads a node that ends after its action, and so that is only a warning.
            if (Good[..length].EndsWith("Node-action: add\n", StringComparison.Ordinal))
            {
                var report = new DumpReport();
                Repair(Good[..length], report: report);
                Assert.Contains("may be cut short", Assert.Single(report.Warnings));
                continue;
            }

            Assert.Contains($"is truncated at byte {length}, in revision 7", Failure(Good[..length]));
        }
    }

    [Fact]
    public void Compressed_data_that_is_cut_anywhere_or_followed_by_more_is_refused()
    {
        var packed = DumpFormatTests.Gzip(Good);

        Assert.All(Enumerable.Range(2, packed.Length - 2), length => Assert.Contains("at byte", Failure(packed[..length])));
        Assert.Contains("gzip", Failure(packed + Good));
    }

    [Theory]
    [InlineData("V 10\n", "V 8\n", "does not end where its length says")]
    [InlineData("V 10\n", "V 99999999999\n", "more than its record holds")]
    [InlineData("V 10\n", "V -1\n", "length is missing")]
    [InlineData("Content-length: 45\n", "Content-length: -45\n", "not a usable number")]
    [InlineData("Content-length: 45\n", "Content-length: 44\n", "the properties and the text make 45")]
    [InlineData("Content-length: 45\n", "Content-length: 99999999999999999999\n", "not a usable number")]
    [InlineData("PROPS-END\none", "PROPS-END\none-more", "header was expected")]
    [InlineData("Node-path: app\n", "", "neither a revision nor a node")]
    [InlineData("Revision-number: 7", "Node-path: x", "before the first revision: a node comes before")]
    [InlineData("version: 2", "version: 4", "format version is 4")]
    public void Damage_is_named(string good, string bad, string cause) => Assert.Contains(cause, Failure(Good.Replace(good, bad)));

    [Fact]
    public void A_dump_that_a_shell_saved_as_text_is_named()
    {
        static string Saved(Encoding encoding) =>
            Encoding.Latin1.GetString([.. encoding.Preamble, .. encoding.GetBytes(Good.Replace("\n", "\r\n"))]);

        Assert.Contains("UTF-16", Failure(Saved(Encoding.Unicode)));
        Assert.Contains("UTF-16", Failure(Saved(Encoding.BigEndianUnicode)[2..]));
        Assert.Contains("UTF-16", Failure(Good + Saved(Encoding.Unicode)));
        Assert.Contains("byte order mark", Failure(Saved(Encoding.UTF8)));
        Assert.Contains("CRLF", Failure(Saved(Encoding.Latin1)));
        Assert.Contains("empty", Failure(""));
        Assert.Contains("does not start with", Failure("BZh91AY&SY"));
    }

    [Theory]
    [InlineData("Node-path: a\nText-content-length: 99999999999\n\n", ErrorId.InvalidDump)]
    [InlineData("Node-path: a\nProp-content-length: 99999999999\n\nK 1\nx\nV 9999999999\n", ErrorId.InvalidDump)]
    [InlineData("Node-path: a\nProp-content-length: 99999999999\n\nK 9999999999\n", ErrorId.InvalidDump)]
    [InlineData("Node-path: a\nProp-content-length: 99999999999\n\nK 13\nsvn:externals\nV 16777217\n", ErrorId.LimitExceeded)]
    [InlineData("Node-path: ", ErrorId.InvalidDump)]
    public void A_lying_length_takes_no_memory(string record, ErrorId id)
    {
        var allocated = GC.GetAllocatedBytesForCurrentThread();

        var error = Assert.Throws<ExternalsException>(() =>
            Repair(new GeneratedStream(Start + Revision(1) + record, 40 << 20, ""), Stream.Null)
        );

        Assert.Equal(id, error.Id);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 8 << 20);
    }

    [Fact]
    public void A_mutated_dump_gives_a_clear_error_or_a_result_that_differs_only_in_the_repair()
    {
        var random = new Random(20240);
        string[] pieces = ["", "", "\n", "\r", "0", "9", " ", "\\", "\xFF", "K 1\n", "PROPS-END\n", "99999999999"];
        var (accepted, refused) = (0, 0);
        for (var round = 0; round < 1500; round++)
        {
            var dump = Good;
            for (var edits = random.Next(1, 3); edits > 0; edits--)
            {
                var (at, piece) = (random.Next(dump.Length - 3), pieces[random.Next(pieces.Length)]);
                dump = dump.Remove(at, random.Next(3)).Insert(at, piece);
            }

            try
            {
                var repaired = Repair(dump);
                Assert.Equal(Repairable().Replace(dump, ""), Repairable().Replace(repaired, ""));
                Assert.Null(Record.Exception(() => Assert.Equal(repaired, Repair(repaired))));
                accepted++;
            }
            catch (ExternalsException error)
            {
                Assert.Equal(ErrorId.InvalidDump, error.Id);
                Assert.Matches(@"at byte \d+, (in revision \d+|before the first revision): ", error.Message);
                refused++;
            }
        }

        Assert.True(accepted > 100 && refused > 100, $"{accepted} accepted, {refused} refused");
    }

    private static string Failure(string dump)
    {
        var error = Assert.Throws<ExternalsException>(() => Repair(dump));
        Assert.Equal(ErrorId.InvalidDump, error.Id);
        return error.Message;
    }

    [GeneratedRegex(@"(?<=ength:.)[^\n]*|(?<=svn:externals\nV )[^\n]+\n.*?PROPS-END\n", RegexOptions.Singleline)]
    private static partial Regex Repairable();
}

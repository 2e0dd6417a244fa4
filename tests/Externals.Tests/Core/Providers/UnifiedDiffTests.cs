using System.Text;
using Externals.Providers;

namespace Externals.Tests;

public sealed class UnifiedDiffTests
{
    [Fact]
    public void A_name_survives_quoting()
    {
        var random = new Random(1);
        string[] pieces = ["a", " ", "\"", "\\", "\t", "\n", "\u0001", "7", "é", "日", "/"];
        for (var sample = 0; sample < 2000; sample++)
        {
            var name = string.Concat(random.GetItems(pieces, random.Next(1, 8)));
            var written = QuotedName.Write(name);

            Assert.DoesNotContain('\n', written);
            Assert.Equal(name, QuotedName.Read(Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(written))));
        }
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void The_lines_of_a_hunk_are_read_as_written_however_much_they_look_like_headers(string programLineEnd)
    {
        var random = new Random(2);
        string[] texts = ["-- a/x\n", "@@ -1 +1 @@\n", "\n", "a\r\n", "\\ b\n", "new file mode 1\n", "\u00ff\n", "open", "open\r"];
        for (var sample = 0; sample < 2000; sample++)
        {
            var lines = random.GetItems(texts, random.Next(1, 6)).Select(text => new HunkLine(" -+"[random.Next(3)], text)).ToList();
            var (oldCount, newCount) = (lines.Count(line => line.IsInOldFile), lines.Count(line => line.IsInNewFile));
            var header = $"@@ -5,{oldCount} +5,{newCount} @@{programLineEnd}";
            var noLineEnd = $"{programLineEnd}\\ No newline at end of file{programLineEnd}";
            var body = lines.Select(line => line.Mark + line.Text + (line.Text.EndsWith('\n') ? "" : noLineEnd));

            var diff = UnifiedDiff.Parse("x", RawText.Lines(Encoding.Latin1.GetBytes(header + string.Concat(body))));

            Assert.Equal(lines, Assert.Single(diff.Hunks).Lines);
            Assert.Equal(FileDiff.PlainMode, diff.OldMode);
        }
    }
}

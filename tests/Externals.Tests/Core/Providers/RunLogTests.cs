using CsCheck;
using Externals.Providers;
using Externals.Tests.Support;

namespace Externals.Tests;

public class RunLogTests
{
    private static readonly DateTime Started = new(2024, 3, 1, 12, 0, 0, DateTimeKind.Utc);
    private static readonly Gen<string> Texts = Gen.String[Gen.Char["\t\n\r%09A.é /\\"], 0, 6];

    [Fact]
    public void Any_text_comes_back_as_it_was_written()
    {
        foreach (var texts in Texts.Array[2, 5].Seeded(500))
        {
            var entry = new HistoryEntry(3, EntryKind.Moved, texts[1], texts[2..]);
            var log = RunLog.Parse(RunLog.Header(Started, texts[0], isUndo: true) + RunLog.LineFor(entry));
            Assert.Equal((Started, texts[0], true), (log.Started, log.Command, log.IsUndo));
            Assert.Equal(entry.Path, Assert.Single(log.Entries).Path);
            Assert.Equal(entry.Values, log.Entries[0].Values);
        }
    }

    [Fact]
    public void A_line_that_is_cut_short_is_no_entry_and_spoils_no_later_line()
    {
        using var sandbox = new Sandbox();
        var file = sandbox[RunLog.FileName];
        var removal = new HistoryEntry(1, EntryKind.Removed, "lib", []);
        var whole = RunLog.Header(Started, "Update-Externals", false) + RunLog.LineFor(removal);
        var line = RunLog.LineFor(new(2, EntryKind.Created, "lib", [".env", "."]));
        for (var length = 0; length < line.Length - 1; length++)
        {
            File.WriteAllText(file, whole + line[..length]);
            new StoredRun(1, sandbox.Path, RunLog.Parse(File.ReadAllText(file))).MarkUndone(removal);
            var log = RunLog.Parse(File.ReadAllText(file));
            Assert.Equal(EntryKind.Removed, Assert.Single(log.Entries).Kind);
            Assert.Empty(log.NotUndone);
        }
    }

    [Fact]
    public void A_run_of_version_1_opens()
    {
        var log = RunLog.Parse(
            "version 1\ncommand\t2024-03-01T12:00:00.0000000Z\tUpdate-Externals\t.\n"
                + "Moved\t1\t\tSvn\t.\nRemoved\t2\tlib\t.\ncancelled\t1\t.\nended\t2024-03-01T12:00:05.0000000Z\t.\n"
        );
        Assert.Equal("lib", Assert.Single(log.Entries).Path);
        Assert.Equal(Started.AddSeconds(5), log.Ended);
    }
}

using System.Text;
using Externals.Providers;
using Externals.Svn.Client;

namespace Externals.Tests.SvnClient;

public sealed class ChangesContract : ContractTest
{
    [Fact]
    public void A_diff_names_each_file_from_the_folder_above_and_keeps_its_line_ends()
    {
        var path = Checkout(name: "w@c");
        Write("w@c/a.txt", "two\r\nthree");
        Write("w@c/sub/é 日本.txt", "new\n");
        Client.Add([Local("w@c/sub/é 日本.txt")], Call);

        var diffs = Parse(Client.Diff(path, Call));

        Assert.Equal(["w@c/a.txt", "w@c/sub/é 日本.txt"], diffs.Select(diff => diff.Path));
        Assert.Equal(["-two\n", "+two\r\n", "+three"], Lines(diffs[0]));
        Assert.Null(diffs[1].OldMode);
        Assert.Equal(["+new\n"], Lines(diffs[1]));
    }

    [Fact]
    public void A_diff_heeds_neither_the_users_program_nor_its_options()
    {
        Checkout();
        Write("wc/a.txt", "two \n");
        var call = With("--config-option=config:helpers:diff-cmd=absent", "--config-option=config:helpers:diff-extensions=-w");

        var diff = Assert.Single(Parse(Client.Diff(Local("wc/a.txt"), call)));

        Assert.Equal("a.txt", diff.Path);
        Assert.Equal(["-two\n", "+two \n"], Lines(diff));
    }

    [Fact]
    public void A_diff_shows_a_property_of_the_folder_itself()
    {
        var path = Checkout();
        Assert.Empty(Client.Diff(path, Call));
        Client.SetProperty("note", path, "value\n", Call);

        var output = Client.Diff(path, Call);

        Assert.Equal("wc", Assert.Single(Parse(output)).Path);
        Assert.Contains("+value", Encoding.UTF8.GetString(output), StringComparison.Ordinal);
    }

    [Fact]
    public void Two_loose_files_can_be_compared()
    {
        Write("old", "a\nb\n");
        Write("new", "a\nc\n");

        var output = Client.DiffFiles(Local("old"), Local("new"), Call);

        Assert.Equal([" a\n", "-b\n", "+c\n"], Lines(UnifiedDiff.Parse("", RawText.Lines(output))));
    }

    [Fact]
    public void The_base_of_a_file_is_what_was_on_disk_before_the_edit()
    {
        Checkout();
        var before = Read("wc/sub/b.txt");
        Write("wc/sub/b.txt", "edited");

        Assert.StartsWith("$Rev: 1 $", before, StringComparison.Ordinal);
        Assert.Equal(before, Encoding.UTF8.GetString(Client.CatBase(Local("wc/sub/b.txt"), Call)));
    }

    [Fact]
    public void Adding_takes_parents_and_contents_but_nothing_ignored()
    {
        Checkout();
        Directory.CreateDirectory(Local("wc/new/deep"));
        Write("wc/new/deep/me@2.txt", "new");
        Write("wc/new/deep/built.o", "built");

        Client.Add([Local("wc/new/deep")], Call);

        Assert.Equal(["new Added", "new/deep Added", "new/deep/me@2.txt Added"], Changes());
    }

    [Fact]
    public void The_log_has_authors_and_whole_messages_in_the_order_asked_for()
    {
        var path = Checkout();
        Write("wc/a.txt", "three\n");
        Client.Commit([path], "Één <a>\n\nBody", Call);

        var log = Client.LogMessages(At("trunk"), History.Head + 1, 2, Call);

        Assert.Equal([History.Head + 1, 2], log.Select(entry => entry.Revision));
        Assert.Equal("Één <a>\n\nBody", log[0].Message);
        Assert.Equal(new SvnLogMessage(2, "ann", History.DateOf(2), ""), log[1]);
    }

    private static List<FileDiff> Parse(byte[] output) =>
        [
            .. from section in UnifiedDiff.Sections(output, "Index: ")
            let path = RawText.Decode(RawText.WithoutLineEnd(section[0]["Index: ".Length..]))
            select UnifiedDiff.Parse(path, section),
        ];

    private static IEnumerable<string> Lines(FileDiff diff) =>
        diff.Hunks.SelectMany(hunk => hunk.Lines).Select(line => line.Mark + line.Text);
}

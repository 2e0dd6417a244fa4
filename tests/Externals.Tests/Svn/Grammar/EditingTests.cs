using CsCheck;
using Externals.Svn;
using Externals.Tests.Support;

namespace Externals.Tests.SvnExternals;

public class EditingTests
{
    [Theory]
    [InlineData("  ^/lib\t\text  ", "  ^/lib@9\t\text  ")]
    [InlineData("'^/my lib'  \"my ext\"", "'^/my lib@9'  \"my ext\"")]
    [InlineData("^/my\\ l\\ib ./ext/", "^/my\\ l\\ib@9 ./ext/")]
    [InlineData("^/icon@2x.png@ icon.png", "^/icon@2x.png@9 icon.png")]
    [InlineData("ext\t\thttp://h/a@b", "ext\t\t-r9 http://h/a@b")]
    public void Freezing_touches_one_field_and_unfreezing_undoes_it(string floating, string frozen)
    {
        Assert.Equal(
            $"# note\r\n{frozen}\r\n\r\n",
            Edit($"# note\r\n{floating}\r\n\r\n", entry => entry with { Revision = "9", Peg = "9" })
        );
        Assert.Equal(frozen, Edit(floating, entry => entry with { Peg = "9" }));
        Assert.Equal(floating, Edit(frozen, entry => entry with { Revision = null, Peg = null }));
    }

    [Theory]
    [InlineData("-r  5\t^/lib ext", "9", "9", "-r  9\t^/lib@9 ext")]
    [InlineData("-r 5  ^/lib@7 ext", null, "7", "^/lib@7 ext")]
    [InlineData("^/lib@007 ext", "3", "7", "-r3 ^/lib@007 ext")]
    [InlineData("ext -r 5  http://h/a", "9", "9", "ext -r 9  http://h/a")]
    [InlineData(" ext\t-r 5 http://h/a ", "3", "5", " -r 3 http://h/a@5\text ")]
    [InlineData("ext -r5 ^/a@b", null, null, "^/a@b@ ext")]
    public void The_order_of_the_fields_changes_only_when_it_must(string before, string? revision, string? peg, string after) =>
        Assert.Equal(after, Edit(before, entry => entry with { Revision = revision, Peg = peg }));

    [Theory]
    [InlineData("^/lib  ext", "my ext", "^/lib  \"my ext\"")]
    [InlineData("^/lib 'a b'", "it's", "^/lib 'it\\'s'")]
    [InlineData("a\\ b http://h/a", "c d", "c\\ d http://h/a")]
    [InlineData("ext  http://h/a", "-rc", "./-rc  http://h/a")]
    public void A_new_target_is_quoted_like_the_old_one(string before, string target, string after) =>
        Assert.Equal(after, Edit(before, entry => entry with { Target = target }));

    [Fact]
    public void Removing_takes_the_line_and_leaves_comments_and_bad_lines() =>
        Assert.Equal("# a\nbad\r\n^/b b\n", Edit("# a\n^/a a\nbad\r\n^/b b\n^/a c", entry => entry.Url == "^/a" ? null : entry));

    [Theory]
    [InlineData("", "^/b b\n")]
    [InlineData("\n", "^/b b\n")]
    [InlineData("^/a a", "^/a a\n^/b b\n")]
    [InlineData("# a\r\n^/a a\r\n", "# a\r\n^/a a\r\n^/b b\r\n")]
    public void A_new_line_ends_like_the_others(string before, string after) =>
        Assert.Equal(after, SvnExternalsValue.Parse(before).Add(new("b", "^/b")).ToString());

    [Fact]
    public void Any_line_can_be_given_any_meaning()
    {
        var lines = LibsvnCase.AllValid().SelectMany(c => c.Parse().Lines).Where(line => line.Entry is not null).ToArray();
        Assert.All(Gen.Select(Gen.OneOf(lines), WritingTests.Entries).Seeded(5000), sample =>
        {
            var (line, entry) = sample;
            var result = SvnExternalsValue.Parse(Edit(line.Text, _ => entry), LibsvnCase.Utc).Lines.Single().Entry;
            Assert.True(entry.Means(result) || (entry with { Url = SvnExternalsWriter.EscapeUrl(entry.Url) }).Means(result));
        });
    }

    [Fact]
    public void Freezing_and_unfreezing_gives_back_every_line_that_had_no_peg()
    {
        var lines = LibsvnCase
            .AllValid()
            .SelectMany(c => c.Parse().Lines)
            .Where(line => line.Entry is { EffectiveRevision: null, Url: not "" } && line.Syntax.Url.Value == line.Entry.Url)
            .ToArray();

        Assert.NotEmpty(lines);
        Assert.All(lines, line =>
            Assert.Equal(line.Text, Edit(Edit(line.Text, e => e with { Peg = "9" }), e => e with { Revision = null, Peg = null }))
        );
    }

    private static string Edit(string text, Func<SvnExternalEntry, SvnExternalEntry> change) =>
        SvnExternalsValue.Parse(text, LibsvnCase.Utc).Edit(line => change(line.Entry)).ToString();
}

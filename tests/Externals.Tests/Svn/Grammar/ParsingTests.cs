using CsCheck;
using Externals.Svn;
using Externals.Tests.Support;

namespace Externals.Tests.SvnExternals;

public class ParsingTests
{
    [Theory]
    [InlineData("svn-externals-cases.json", 308)]
    [InlineData("svn-externals-generated.json", 600)]
    public void Every_value_is_read_as_libsvn_reads_it(string file, int count)
    {
        var cases = LibsvnCase.Load(file);

        var disagreements = cases
            .Where(c => Expected(c) != Actual(c))
            .Select(c => $"{c.Id} [{c.Text}]\n  libsvn: {Expected(c)}\n  ours:   {Actual(c)}");

        Assert.False(disagreements.Any(), string.Join('\n', disagreements.Take(20)));
        Assert.Equal(count, cases.Length);
    }

    [Fact]
    public void Any_text_is_cut_into_lines_that_give_it_back() =>
        Assert.All(
            Gen.OneOf(
                    "^/a",
                    "http://h/b",
                    "-r",
                    "5",
                    "@",
                    "{2020-01-01}",
                    " ",
                    "\t",
                    "\"",
                    "'",
                    "\\",
                    "#",
                    "\r",
                    "\n",
                    "\0",
                    "\v",
                    "é",
                    "\ud800",
                    "/",
                    ".."
                )
                .Array[0, 14]
                .Select(string.Concat)
                .Seeded(3000),
            text =>
            {
                var value = SvnExternalsValue.Parse(text);
                Assert.Equal(text, string.Concat(value.Lines.Select(line => line.Text + line.Ending)));
                Assert.Equal(text, value.Edit(line => line.Entry).ToString());
            }
        );

    [Theory]
    [InlineData("^/lib my ext", "too many fields")]
    [InlineData("^/lib", "lacks a URL or a target")]
    [InlineData("^/lib -rc", "is written ./-r")]
    [InlineData("-rHEAD ^/lib ext", "-r takes a number or a {date}, not 'HEAD'")]
    [InlineData("^/icon@2x.png icon.png", "put another @ after it")]
    [InlineData("^/lib ../ext", "'..' segment")]
    [InlineData("^/lib /ext", "absolute path")]
    [InlineData("^/lib .", "names no folder")]
    [InlineData("http://h/a http://h/b", "where the target belongs")]
    [InlineData("^/lib e\0xt", "NUL")]
    public void The_error_gives_the_first_bad_line_and_its_cause(string line, string cause)
    {
        var error = Assert.Throws<ExternalsException>(SvnExternalsValue.Parse($"# note\r\n\r^/a a\n{line}\nworse").ThrowIfInvalid);

        Assert.Equal(ErrorId.InvalidSvnExternals, error.Id);
        Assert.Contains("line 4 ", error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Theory]
    [InlineData("https://ann:secret@h/lib my ext")]
    [InlineData("https://ann:secret@h ext")]
    public void An_error_shows_no_password(string line) =>
        Assert.DoesNotContain("secret", Assert.Throws<ExternalsException>(SvnExternalsValue.Parse(line).ThrowIfInvalid).Message);

    [Theory]
    [InlineData("{2021-03-04}", "{2021-03-03T22:00:00.000000Z}")]
    [InlineData("{2021-03-04T00:00Z}", "{2021-03-04T00:00:00.000000Z}")]
    [InlineData("{12:30}", "{2021-03-11T10:30:00.000000Z}")]
    [InlineData("{2 days ago}", "{2021-03-08T23:30:00.000000Z}")]
    [InlineData("{one month ago}", "{2021-02-10T23:30:00.000000Z}")]
    [InlineData("{99 years ago}", null)]
    public void A_date_without_a_zone_follows_the_local_clock(string date, string? expected)
    {
        var clock = new FixedClock(TimeZoneInfo.CreateCustomTimeZone("East", TimeSpan.FromHours(2), "East", "East"));

        Assert.Equal(expected, SvnExternalsValue.Parse($"-r '{date}' ^/lib ext", clock).Lines[0].Entry?.Revision);
    }

    [Fact]
    public void A_line_keeps_what_was_written_and_fills_in_no_default()
    {
        var lines = SvnExternalsValue.Parse("foo\\bar -r 5 http://h/a\n^/b@7 './c d/'\n^/e@HEAD f").Lines;

        Assert.Equal(
            [new("foobar", "http://h/a", "5", "5"), new("c d", "^/b", null, "7"), new SvnExternalEntry("f", "^/e")],
            lines.Select(line => line.Entry)
        );
        Assert.Equal(["foo\\bar", "'./c d/'", "f"], lines.Select(line => line.Syntax!.Target.Raw));
        Assert.Equal([true, false, false], lines.Select(line => line.IsLegacy));
    }

    [Fact]
    public void The_size_limit_counts_bytes()
    {
        var text = "#" + new string('é', (Limits.DefinitionBytes / 2) - 1) + "\n";

        Assert.Single(SvnExternalsValue.Parse(text).Lines);
        Assert.Equal(ErrorId.LimitExceeded, Assert.Throws<ExternalsException>(() => SvnExternalsValue.Parse(text + " ")).Id);
    }

    // libsvn on Windows puts the drive letter of a file: URL in upper case.
    private static string Expected(LibsvnCase c) =>
        !c.Valid
            ? "invalid"
            : string.Join(
                "; ",
                c.Items.Select(item =>
                    OperatingSystem.IsWindows()
                        ? item with
                        {
                            ResolvedUrl = item.ResolvedUrl?.Replace("file:///c:", "file:///C:"),
                        }
                        : item
                )
            );

    private static string Actual(LibsvnCase c) =>
        c.Parse().Lines.Any(line => line.Error is not null)
            ? "invalid"
            : string.Join(
                "; ",
                c.Parse()
                    .Definitions(c.ParentUrl, c.RepositoryRoot)
                    .Select(d => new LibsvnItem(d.Target, d.Url, d.ResolvedUrl, d.Revision, d.PegRevision))
            );
}

using CsCheck;
using Externals.Svn;
using Externals.Tests.Support;

namespace Externals.Tests.SvnExternals;

public class WritingTests
{
    private static readonly Gen<string> Name = Gen.OneOf("a", "-r", "5", "@", " ", "\t", "\"", "'", "\\", "#", "é", "%", "{", "\u00a0")
        .Array[1, 5]
        .Select(string.Concat);

    private static readonly Gen<string> Revision = Gen.OneOf(null, "7", "19", "{2020-06-01T12:00:00.000000Z}");

    public static Gen<SvnExternalEntry> Entries { get; } =
        Gen.Select(Name, Gen.OneOf("^/", "../", "https://h/"), Name, Revision, Revision, (target, start, name, revision, peg) =>
            new SvnExternalEntry(target, start + name, revision, peg)
        );

    [Theory]
    [InlineData("ext", "^/lib", null, null, "^/lib ext")]
    [InlineData("ext", "^/lib", "5", "5", "^/lib@5 ext")]
    [InlineData("ext", "^/lib", "r5", "HEAD", "-r5 ^/lib ext")]
    [InlineData("ext", "^/lib", "3", "5", "-r3 ^/lib@5 ext")]
    [InlineData("./my ext/", "^/my lib", null, null, "^/my%20lib \"my ext\"")]
    [InlineData("-rc", "^/icon@2x.png", null, null, "^/icon@2x.png@ ./-rc")]
    [InlineData("it's", "^/lib", "HEAD", "HEAD", "^/lib it's")]
    public void A_modern_line_is_as_plain_as_it_can_be(string target, string url, string? revision, string? peg, string line) =>
        Assert.Equal(line, SvnExternalsWriter.Write(new(target, url, revision, peg)));

    [Theory]
    [InlineData("ext", "http://h/a@b", null, "ext http://h/a@b")]
    [InlineData("#1", "http://h/a", "5", "\"#1\" -r5 http://h/a")]
    public void A_legacy_line_starts_with_the_target(string target, string url, string? peg, string line) =>
        Assert.Equal(line, SvnExternalsWriter.Write(new(target, url, Peg: peg), SvnExternalsFormat.Legacy));

    [Theory]
    [InlineData("../ext", "^/lib", null, null, SvnExternalsFormat.Modern)]
    [InlineData("", "^/lib", null, null, SvnExternalsFormat.Modern)]
    [InlineData("a\n^/evil b", "^/lib", null, null, SvnExternalsFormat.Modern)]
    [InlineData("ext", "-r5", null, null, SvnExternalsFormat.Modern)]
    [InlineData("ext", "^/lib", "main", null, SvnExternalsFormat.Modern)]
    [InlineData("ext", "^/lib", "HEAD", "5", SvnExternalsFormat.Modern)]
    [InlineData("ext", "^/lib", null, null, SvnExternalsFormat.Legacy)]
    [InlineData("ext", "http://h/lib", "5", null, SvnExternalsFormat.Legacy)]
    [InlineData("ext", "http://h/lib", "3", "5", SvnExternalsFormat.Legacy)]
    [InlineData("ext\\", "http://h/lib", null, null, SvnExternalsFormat.Legacy)]
    public void What_a_line_cannot_say_is_refused(
        string target,
        string url,
        string? revision,
        string? peg,
        SvnExternalsFormat format
    ) =>
        Assert.Equal(
            ErrorId.InvalidArgument,
            Assert.Throws<ExternalsException>(() => SvnExternalsWriter.Write(new(target, url, revision, peg), format)).Id
        );

    [Fact]
    public void What_is_written_parses_to_what_was_meant() => Assert.All(Entries.Seeded(3000), entry =>
        {
            var escaped = SvnExternalsValue.Parse(SvnExternalsWriter.Write(entry)).Lines.Single().Entry;
            Assert.True(entry.Means(escaped with { Url = entry.Url }));
            Assert.Equal(
                RelativeUrls.Resolve(entry.Url, "svn://h/r/a", "svn://h/r"),
                RelativeUrls.Resolve(escaped.Url, "svn://h/r/a", "svn://h/r")
            );
            Assert.True(entry.Means(SvnExternalsValue.Parse(SvnExternalsWriter.WriteVerbatim(entry)).Lines.Single().Entry));
        });

    [Fact]
    public void Subversion_checks_awkward_names_out_where_they_were_meant_to_go()
    {
        using var sandbox = new Sandbox();
        var origin = sandbox.NewSvnRepository();
        origin.Commit(("my lib/v@1/a.txt", "one"));
        string[] targets = ["my ext", "-rc", "#1", "'q", "it's"];
        origin.SetExternals(
            "app",
            targets.Aggregate(SvnExternalsValue.Parse(""), (value, target) => value.Add(new(target, "^/my lib/v@1"))).ToString()
        );

        origin.Checkout("app", sandbox["wc"]);

        Assert.All(targets, target => Assert.Equal("one", sandbox.Read($"wc/{target}/a.txt")));
    }
}

using Externals.Svn.Dumps;
using static Externals.Tests.Dumps.DumpText;

namespace Externals.Tests.Dumps;

public class ValueRepairTests
{
    private readonly DumpReport report = new();

    [Theory]
    [InlineData(@"foo\bar http://h/lib", "foo/bar http://h/lib")]
    [InlineData(@"^/lib foo\\bar\", "^/lib foo/bar/")]
    [InlineData(@"  -r 5 ..\lib\a ""my dir\b""", @"  -r 5 ../lib/a ""my dir/b""")]
    [InlineData(@"^/lib my\ dir\it\'s", @"^/lib my\ dir/it\'s")]
    [InlineData(@"svn+ssh://corp\\ann@h/lib a\b", @"svn+ssh://corp\\ann@h/lib a/b")]
    public void Path_backslashes_become_slashes(string before, string after)
    {
        Assert.Equal(WithValue($"# a\\b\n{after}\n"), Repair(WithValue($"# a\\b\n{before}\n"), report: report));
        Assert.Equal(
            new ExternalChange
            {
                DefinedIn = "app",
                Revision = "1",
                Before = before,
                After = after,
                Reason = "Backslash",
            },
            Assert.Single(report.Changes)
        );
        Assert.Empty(report.Warnings);
    }

    [Theory]
    [InlineData(@"^/lib my\ dir", 0)]
    [InlineData(@"^/lib a\""b", 0)]
    [InlineData(@"^/lib ..\x", 1)]
    [InlineData(@"^/lib \x", 1)]
    [InlineData(@"foo\ http://h/lib", 1)]
    public void An_escape_stays_and_a_line_that_cannot_be_repaired_is_warned_of_once(string line, int warnings)
    {
        var dump = WithValue(line) + Revision(2) + Folder("copy", line);

        Assert.Equal(dump, Repair(dump, report: report));
        Assert.Empty(report.Changes);
        Assert.Equal(warnings, report.Warnings.Count);
        Assert.All(report.Warnings, warning => Assert.Matches("^r1 app: .*left", warning));
    }

    [Fact]
    public void Line_ends_become_LF_even_when_backslashes_are_kept()
    {
        Assert.Equal(
            WithValue("^/a a\\b\n\n^/c c\n"),
            Repair(WithValue("^/a a\\b\r\n\r^/c c\r"), new() { KeepBackslash = true }, report)
        );
        Assert.Equal("LineEnds", Assert.Single(report.Changes).Reason);
    }

    [Fact]
    public void Bytes_that_are_not_utf8_survive_a_repair_of_their_own_line()
    {
        var repaired = Repair(
            WithValue("http://old/caf\xE9 \xC3\xA9\\\xFF\xED\xB2\x80\xC3"),
            new() { From = "old", To = "new.example" },
            report
        );

        Assert.Equal(WithValue("http://new.example/caf\xE9 \xC3\xA9/\xFF\xED\xB2\x80\xC3"), repaired);
        Assert.Equal("Backslash, Repointed", Assert.Single(report.Changes).Reason);
        Assert.Contains("--bypass-prop-validation", Assert.Single(report.Warnings));
    }

    [Fact]
    public void A_password_stays_in_the_dump_and_out_of_the_report()
    {
        Assert.Equal(WithValue("http://ann:secret@h/a a/b"), Repair(WithValue("http://ann:secret@h/a a\\b"), report: report));
        Assert.Equal("http://ann:***@h/a a/b", Assert.Single(report.Changes).After);
    }

    [Theory]
    [InlineData("http://old/svn/repo", "^/app/lib x", 0)]
    [InlineData("http://old/svn", "^/repo/app/lib x", 1)]
    public void A_root_that_leads_to_folders_the_dump_never_has_is_warned_of(string from, string after, int warnings)
    {
        Assert.Equal(
            WithValue(after),
            Repair(WithValue("x http://old/svn/repo/app/lib"), new() { From = from, Relative = true }, report)
        );
        Assert.Equal(warnings, report.Warnings.Count(warning => warning.Contains("-RepositoryRoot")));
    }

    [Fact]
    public void A_given_root_lets_other_repositories_of_the_server_move_without_becoming_relative() =>
        Assert.Equal(
            WithValue("^/app/a a\nhttp://new/svn/other b"),
            Repair(
                WithValue("http://old/svn/repo/app/a a\nhttp://old/svn/other b"),
                new()
                {
                    From = "old",
                    To = "new",
                    Relative = true,
                    RepositoryRoots = ["http://old/svn/repo"],
                }
            )
        );

    [Theory]
    [InlineData("old", null, false, null)]
    [InlineData(null, "new", true, null)]
    [InlineData(null, null, true, null)]
    [InlineData("old", "new", true, null)]
    [InlineData(null, null, false, "http://h/repo")]
    [InlineData(null, null, true, "repo")]
    public void Rules_that_say_too_little_are_refused(string? from, string? to, bool relative, string? root)
    {
        var rules = new DumpRules
        {
            From = from,
            To = to,
            Relative = relative,
            RepositoryRoots = root is null ? [] : [root],
        };

        Assert.Equal(ErrorId.InvalidArgument, Assert.Throws<ExternalsException>(() => Repair(Start, rules)).Id);
    }

    [Fact]
    public void Warnings_stop_at_a_limit()
    {
        Repair(WithValue(string.Join('\n', Enumerable.Range(0, 500))), report: report);

        Assert.Equal(201, report.Warnings.Count);
        Assert.Contains("not shown", report.Warnings[^1]);
    }
}

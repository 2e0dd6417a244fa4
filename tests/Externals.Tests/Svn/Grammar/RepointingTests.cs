using Externals.Model;
using Externals.Svn;

namespace Externals.Tests.SvnExternals;

public class RepointingTests
{
    private static readonly UrlRewrite Move = new("http://old/svn", "https://new/repos");

    [Theory]
    [InlineData("-r 3  http://OLD:80/svn/lib@5\text", "-r 3  https://new/repos/lib@5\text")]
    [InlineData("ext -r 19 http://old/svn/lib", "ext -r 19 https://new/repos/lib")]
    [InlineData("\"http://old/svn/my lib\" ext", "\"https://new/repos/my lib\" ext")]
    [InlineData("http://old/svn/my\\ lib ext", "https://new/repos/my\\ lib ext")]
    [InlineData("http://old/svn2/lib ext", "http://old/svn2/lib ext")]
    [InlineData("# http://old/svn/lib ext", "# http://old/svn/lib ext")]
    [InlineData("http://old/svn/lib my ext", "http://old/svn/lib my ext")]
    public void Only_the_start_of_the_url_changes(string before, string after) =>
        Assert.Equal(after, new SvnExternalsRepointer(Move).Apply(SvnExternalsValue.Parse(before)).Value.ToString());

    [Theory]
    [InlineData("B -r 19 http://h/repo/lib", "^/lib@19 B")]
    [InlineData("B -r {2020-06-01} http://h/repo/lib", "^/lib@{2020-06-01} B")]
    [InlineData("B\thttp://ann@h/repo/a@b", "^/a@b@\tB")]
    [InlineData("-r3 //h/repo/lib@5 B", "-r3 ^/lib@5 B")]
    [InlineData("http://h/repo/lib@%7B2020-06-01T10:00Z%7D B", "^/lib@{2020-06-01T10:00:00.000000Z} B")]
    [InlineData("http://h/repo/ B", "http://h/repo/ B")]
    [InlineData("http://h/repo2/lib B", "http://h/repo2/lib B")]
    [InlineData("http://h/repo/../other B", "http://h/repo/../other B")]
    public void A_url_inside_the_repository_becomes_relative(string before, string after) =>
        Assert.Equal(after, new SvnExternalsRepointer(null, "http://h/repo").Apply(SvnExternalsValue.Parse(before)).Value.ToString());

    [Theory]
    [InlineData("http://old/svn/app")]
    [InlineData("https://new/repos/app")]
    public void Each_changed_line_is_listed_with_its_reason(string root)
    {
        var result = new SvnExternalsRepointer(Move, root).Apply(
            SvnExternalsValue.Parse("# a\nhttp://old/svn/app/a a\n^/b b\nc http://old/svn/other\n")
        );

        Assert.Equal(
            [
                new(2, "http://old/svn/app/a a", "^/a a", "Relative"),
                new LineChange(4, "c http://old/svn/other", "c https://new/repos/other", "Repointed"),
            ],
            result.Changes
        );
    }

    [Fact]
    public void A_line_is_left_with_a_warning_if_subversion_could_not_use_the_new_address()
    {
        var result = new SvnExternalsRepointer(new("http://old", "git@new:")).Apply(SvnExternalsValue.Parse("http://old/lib ext"));

        Assert.Equal("http://old/lib ext", result.Value.ToString());
        Assert.Contains("'git@new:lib' is not a Subversion URL", Assert.Single(result.Warnings));
    }
}

using Externals.Model;

namespace Externals.Tests.Urls;

public class UrlRewriteTests
{
    [Theory]
    [InlineData("http://old/svn/repo", "https://new/r/", "HTTP://OLD:80/svn/repo/My%2dLib/", "https://new/r/My%2dLib/")]
    [InlineData("http://old/svn/repo/", "https://new/r", "http://old/svn/repo", "https://new/r")]
    [InlineData("http://old/my repo", "http://new", "http://old//my%20repo/a", "http://new/a")]
    [InlineData("http://old/svn/repo", "https://new", "http://old/svn/repo2", null)]
    [InlineData("http://old/svn/repo", "https://new", "http://old/svn/Repo", null)]
    [InlineData("http://old/svn", "https://new", "https://old/svn", null)]
    [InlineData("http://old/svn", "https://new", "http://other/x/http://old/svn", null)]
    [InlineData("http://old", "new:81", "http://old/a", "http://new:81/a")]
    public void A_url_prefix_matches_whole_segments_from_the_start(string from, string to, string url, string? expected) =>
        Assert.Equal(expected, new UrlRewrite(from, to).Apply(url));

    [Theory]
    [InlineData("old", "new", "svn+ssh://me@OLD/a", "svn+ssh://me@new/a")]
    [InlineData("old", "new:8443", "https://old:443/a", "https://new:8443/a")]
    [InlineData("old:443", "new", "https://old/a", "https://new/a")]
    [InlineData("old:8080", "new", "http://old:8080/a", "http://new/a")]
    [InlineData("[::1]:81", "new", "http://[::1]:81/a", "http://new/a")]
    [InlineData("old", "https://new/svn", "svn://old/a", "https://new/svn/a")]
    [InlineData("old", "new", "git@old:team/a.git", "git@new:team/a.git")]
    [InlineData("old", "new:2222", "git@old:team/a.git", "ssh://git@new:2222/team/a.git")]
    [InlineData("old", "new", "//old/a", "//new/a")]
    [InlineData("old", "new", "http://old:8080/a", null)]
    [InlineData("old", "new", "http://old.example.com/old", null)]
    [InlineData("old", "new", "^/old", null)]
    [InlineData("old", "new", "old/a", null)]
    public void A_host_matches_under_any_scheme(string from, string to, string url, string? expected) =>
        Assert.Equal(expected, new UrlRewrite(from, to).Apply(url));

    [Theory]
    [InlineData("http://old/svn", "http://new/r", "//old/svn/a", "//new/r/a")]
    [InlineData("http://old/svn", "svn://new", "//old/svn/a", "svn://new/a")]
    [InlineData("git@old:team", "https://new/t", "git@old:team/a b.git", "https://new/t/a%20b.git")]
    [InlineData("https://old", "git@new:", "https://ann@old/team/a.git", "git@new:team/a.git")]
    [InlineData("git@old:", "git@new:mirror", "git@old:a.git", "git@new:mirror/a.git")]
    [InlineData("ssh://old/team", "ssh://new", "git@old:team/a.git", "ssh://git@new/a.git")]
    [InlineData("https://old", "https://new", "https://ann@old/a", "https://ann@new/a")]
    [InlineData("https://ann@old", "https://new", "https://bob@old/a", null)]
    [InlineData("/srv/git", "/mnt/git/", "/srv/git/a b.git", "/mnt/git/a b.git")]
    [InlineData("/srv/git", "/mnt/git", "/srv/git2/a.git", null)]
    [InlineData("/srv/git", "/mnt/git", "srv/git/a.git", null)]
    [InlineData("/srv/svn", "https://new", "file:///srv/svn/a", "https://new/a")]
    [InlineData("file:///srv/my%20git", "https://new", "/srv/my git/a", "https://new/a")]
    [InlineData("https://old", "/mnt/my mirror", "https://old/a", "file:///mnt/my%20mirror/a")]
    [InlineData(@"C:\git", @"D:\git", @"C:\git\a.git", @"D:\git\a.git")]
    [InlineData(@"\\old\git", "https://new", @"\\old\git\team\a.git", "https://new/team/a.git")]
    [InlineData("../old", "../new", "../old/a.git", "../new/a.git")]
    public void Every_form_of_address_can_move_to_another(string from, string to, string url, string? expected) =>
        Assert.Equal(expected, new UrlRewrite(from, to).Apply(url));

    [Theory]
    [InlineData("", "new")]
    [InlineData("old", "")]
    [InlineData("old/svn", "http://new")]
    [InlineData("http://", "http://new")]
    [InlineData("http:/old/svn", "http://new")]
    [InlineData("http://old/svn", "new")]
    [InlineData("old", "http://new:port")]
    [InlineData("old", "http://new/a\n^/b b")]
    [InlineData("old", "ssh://-oProxyCommand=x")]
    [InlineData("old", "ext::sh")]
    public void What_is_not_the_start_of_an_address_is_refused(string from, string to) =>
        Assert.Equal(ErrorId.InvalidArgument, Assert.Throws<ExternalsException>(() => new UrlRewrite(from, to)).Id);
}

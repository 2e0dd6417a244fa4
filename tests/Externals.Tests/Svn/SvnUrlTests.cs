using CsCheck;
using Externals.Model;
using Externals.Svn;
using Externals.Tests.Support;

namespace Externals.Tests.Urls;

public class SvnUrlTests
{
    [Theory]
    [InlineData("^/lib", "svn://h/r/a", null, null)]
    [InlineData("../lib", null, "svn://h/r", null)]
    [InlineData("/lib", null, null, null)]
    [InlineData("/lib", null, "svn://h/r", "svn://h/lib")]
    [InlineData("//g/lib", "svn://h/r/a", null, "svn://g/lib")]
    [InlineData("SVN://H:3690/lib/", null, null, "svn://h/lib")]
    public void A_url_resolves_when_the_base_that_it_needs_is_known(string written, string? parent, string? root, string? expected) =>
        Assert.Equal(expected, RelativeUrls.Resolve(written, parent, root));

    [Theory]
    [InlineData("http://h/svn/repo", "HTTP://H:80/svn/repo/", "")]
    [InlineData("http://h/svn/repo/", "http://h/svn/repo/my%20lib/%C3%A9", "my lib/é")]
    [InlineData("file:///", "file:///srv", "srv")]
    [InlineData("http://h/svn/repo", "http://h/svn/repo2", null)]
    [InlineData("http://h/svn/repo", "http://h/svn/repo/../other", null)]
    [InlineData("http://h", "http://h:8080/a", null)]
    public void A_path_lies_below_whole_segments_only(string ancestor, string url, string? path) =>
        Assert.Equal(path, UrlPaths.PathBelow(ancestor, url));

    [Theory]
    [InlineData("http://h/a/b/", "http://h/a")]
    [InlineData("http://h/a", "http://h")]
    [InlineData("http://h", "http://h")]
    public void The_parent_stops_at_the_server(string url, string parent) => Assert.Equal(parent, UrlPaths.Parent(url));

    [Theory]
    [InlineData("/srv/my repo/50%41#", "file:///srv/my%20repo/50%2541%23")]
    [InlineData(@"c:\svn\my repo\", "file:///C:/svn/my%20repo")]
    [InlineData(@"\\Server\share\repo", "file://server/share/repo")]
    [InlineData(@"\\?\C:\svn", "file:///C:/svn")]
    [InlineData(@"\\?\UNC\server\share", "file://server/share")]
    public void A_local_path_has_a_file_url(string path, string url) => Assert.Equal(url, UrlPaths.FromPath(path));

    [Fact]
    public void An_appended_name_is_canonical_and_comes_back_unchanged() =>
        Assert.All(
            Gen.OneOf("a", "%", "2F", "41", " ", "é", "😀", "@", "+", "\\", "?").Array[0, 6].Select(string.Concat).Seeded(1000),
            name =>
            {
                var url = UrlPaths.Append("http://h/r/", name);
                Assert.Equal(url, UrlPaths.Canonicalize(url));
                Assert.Equal(name, UrlPaths.PathBelow("http://h/r", url));
            }
        );
}

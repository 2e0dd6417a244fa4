using Externals.Model;
using Externals.Platform;
using Externals.Svn;

namespace Externals.Tests.Urls;

public class AddressTests
{
    [Theory]
    [InlineData("git://example.test/lib", Scm.Git, "lib")]
    [InlineData("https://svn.example.test/lib.git/", Scm.Git, "lib")]
    [InlineData("git@example.test:team/lib", Scm.Git, "lib")]
    [InlineData("ssh://example.test:2222/lib/.git", Scm.Git, "lib")]
    [InlineData("https://example.test/lib.bundle", Scm.Git, "lib")]
    [InlineData("svn+ssh://example.test/lib.git/trunk", Scm.Svn, "lib")]
    [InlineData("https://svn.example.test/my%20lib/branches/x", Scm.Svn, "my lib")]
    [InlineData("http://example.test/svnroot/lib/trunk/src/", Scm.Svn, "src")]
    [InlineData("https://example.test/code/svn", null, "svn")]
    public void An_address_gives_the_scm_and_a_name(string url, Scm? scm, string name) =>
        Assert.Equal((scm, name), (ScmDetection.FromUrl(url), Addresses.NameOf(url, scm)));

    [Theory]
    [InlineData(
        "see https://ann:p@ss:w@example.test/a@1 and svn://bob:x@h/",
        "see https://ann:***@example.test/a@1 and svn://bob:***@h/"
    )]
    [InlineData("https://:token@example.test", "https://:***@example.test")]
    [InlineData(
        "svn://example.test:3690/a@1 git@example.test:a@b ssh://git@[::1]:22/a",
        "svn://example.test:3690/a@1 git@example.test:a@b ssh://git@[::1]:22/a"
    )]
    public void Only_passwords_are_masked(string text, string masked) => Assert.Equal(masked, RepositoryUrl.Mask(text));

    [Theory]
    [InlineData("^/trunk", "^/branches/b")]
    [InlineData("../lib/tags/1.0/src", "../lib/branches/b/src")]
    [InlineData("svn://h/trunk/src/tags/html", "svn://h/branches/b/src/tags/html")]
    [InlineData("svn://h/lib/branches/trunk", "svn://h/lib/branches/b")]
    [InlineData("svn://trunk/trunks", null)]
    public void The_branch_of_a_url_can_be_replaced(string url, string? switched) =>
        Assert.Equal(switched, SvnLayout.Of(url)?.On("branches/b"));

    [Theory]
    [InlineData("a/.g\u200Cit", true, true)]
    [InlineData(".git::$INDEX_ALLOCATION/x", true, true)]
    [InlineData("a\\..\\..\\b", true, true)]
    [InlineData("lib/Aux.c", false, true)]
    [InlineData("lib./a", false, true)]
    [InlineData("ab:c", false, true)]
    [InlineData(".github/auxiliary..x", false, false)]
    public void A_path_is_refused_where_it_is_unsafe(string path, bool everywhere, bool onWindows) =>
        Assert.Equal(
            (everywhere, onWindows),
            (SafePath.Objection(path, false) is not null, SafePath.Objection(path, true) is not null)
        );
}

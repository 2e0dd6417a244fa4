namespace Externals.Tests.Support;

public sealed class SandboxTests : IDisposable
{
    private static readonly DateTimeOffset Date = new(2020, 1, 2, 3, 4, 5, TimeSpan.Zero);
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Git_and_LibGit2Sharp_see_the_same_isolated_history_and_identity()
    {
        var origin = sandbox.NewGitRepository();
        origin.Commit(("a.txt", "a"), ("b.txt", "b"));
        var id = origin.Commit([("b.txt", null)], "edge", Date);
        origin.Tag("v1", id);

        using var clone = new LibGit2Sharp.Repository(origin.Clone(sandbox["clone"], "--branch", "v1"));

        Assert.Equal((id, Date), (clone.Head.Tip.Sha, clone.Head.Tip.Committer.When));
        Assert.Equal("a.txt", Programs.Git(sandbox["clone"], "ls-files"));
        Assert.Equal("Tester", clone.Config.Get<string>("user.name").Value);
    }

    [Fact]
    public void Svnserve_with_passwords_serves_only_those_who_sign_in()
    {
        var origin = sandbox.NewSvnRepository();
        origin.SetDate(origin.Commit([("trunk/a b.txt", "a"), ("tags/", "")], [(".", "svn:externals", "^/trunk t")]), Date);
        var url = sandbox.StartSvnServer(("ann", "secret")).UrlOf(origin);

        Assert.Throws<InvalidOperationException>(() => Programs.Svn(sandbox.Path, "info", url));
        Programs.Svn(sandbox.Path, "checkout", "--username=ann", "--password=secret", "--no-auth-cache", url, "wc");

        Assert.Equal("a", sandbox.Read("wc/t/a b.txt"));
        Assert.Equal("2020-01-02T03:04:05.000000Z", Programs.Svn(sandbox["wc"], "info", "--show-item=last-changed-date"));
    }
}

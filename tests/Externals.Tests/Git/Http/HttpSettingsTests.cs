using CsCheck;
using Externals.Git;
using Externals.Tests.Support;

namespace Externals.Tests;

/// <summary>git is asked only what its settings mean. No address here is contacted.</summary>
public class HttpSettingsTests
{
    private const string Url = "https://git.example.test/team/lib.git";

    [Fact]
    public void A_setting_for_an_address_applies_where_git_says_it_does()
    {
        using var sandbox = new Sandbox();
        var scopes = OneOf(
            "",
            "https://git.example.test.",
            "https://GIT.example.test/.",
            "https://git.example.test:443/team.",
            "https://git.example.test/team/lib.git.",
            "https://git.example.test/te.",
            "https://git.example.test/Team.",
            "https://git.example.test:8443.",
            "http://git.example.test.",
            "https://example.test.",
            "https://*.other.test."
        );
        foreach (var sample in scopes.Array[1, 5].Seeded(60))
        {
            var settings = sample.Prepend("").Select((scope, at) => new GitSetting($"http.{scope}useragent", $"{at}")).ToArray();
            var applying = HttpSettings.Applying(Plain(Url), new GitSettings(settings));
            Assert.Equal(AskGit(sandbox, settings, "config", "--get-urlmatch", "http.useragent", Url), applying?[^1].Value);
        }
    }

    [Fact]
    public void An_address_is_rewritten_as_git_rewrites_it()
    {
        using var sandbox = new Sandbox();
        var rules = Gen.Select(
            OneOf("https://a.test/", "https://b.test/x", "ssh://c.test/"),
            OneOf("https://", "https://git.example.test/", "https://git.example.test/team", "https://GIT.example.test/", "git:"),
            (target, start) => new GitSetting($"url.{target}.insteadof", start)
        );
        foreach (var settings in rules.Array[1, 5].Seeded(60))
        {
            Assert.Equal(AskGit(sandbox, settings, "ls-remote", "--get-url", Url), new GitSettings(settings).Rewrite(Url));
        }
    }

    [Theory]
    [InlineData("https://*.example.test")]
    [InlineData("https://ann@git.example.test")]
    [InlineData("https://git.example.test/%74eam")]
    [InlineData("https://git.example.test/x/../team")]
    public void A_scope_that_only_git_can_match_is_left_to_it(string scope) =>
        Assert.Null(HttpSettings.Applying(Plain(Url), new GitSettings([new($"http.{scope}.useragent", "x")])));

    [Theory]
    [InlineData("https://git.example.test/a/../b")]
    [InlineData("https://git.example.test/a?b")]
    [InlineData("https://git.example.test/a%2Fb")]
    [InlineData("https://git.example.test\\@other.test/a")]
    [InlineData("https://0x7f.1/a")]
    [InlineData("https://git.example.test:99999/a")]
    public void An_address_that_could_be_read_in_two_ways_is_not_plain(string url) => Assert.Null(PlainUrl.Parse(url));

    [Theory]
    [InlineData("http.postbuffer", "500000", true)]
    [InlineData("http.extraheader", "AUTHORIZATION: basic abc", true)]
    [InlineData("http.sslbackend", "schannel", false)]
    [InlineData("http.sslcert", "me.pem", false)]
    [InlineData("http.pinnedpubkey", "sha256//x", false)]
    [InlineData("http.proxy", "proxy.example.test", false)]
    [InlineData("http.notinventedyet", "true", false)]
    [InlineData("http.extraheader", "Host: other.test", false)]
    [InlineData("remote.origin.vcs", "hg", false)]
    public void Only_settings_that_are_understood_allow_the_shortcut(string key, string value, bool isAllowed)
    {
        GitSetting[] usual = [new("http.proxy", ""), new("http.sslbackend", "openssl"), new("http.sslcainfo", Path.GetFullPath("ca"))];
        var settings = new GitSettings([.. usual, new(key, value)]);
        Assert.Equal(isAllowed, HttpSettings.For(Url, "origin", settings) is not null);
    }

    private static Gen<string> OneOf(params string[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    private static PlainUrl Plain(string url) => Assert.IsType<PlainUrl>(PlainUrl.Parse(url));

    private static string AskGit(Sandbox sandbox, GitSetting[] settings, params string[] question)
    {
        var options = settings.SelectMany(setting => new[] { "-c", $"{setting.Key}={setting.Value}" });
        return Programs.Git(sandbox.Path, [.. options, .. question]).Trim();
    }
}

using System.Security.Cryptography;
using System.Text;
using Externals.Model;
using Externals.Servers;
using Externals.Svn.Client;

namespace Externals.Tests.SvnClient;

/// <summary>Against an svnserve that lets in only alice, with <see cref="Password"/>.</summary>
public sealed class SignInContract : ContractTest, IClassFixture<PasswordServer>
{
    public const string Password = "s3cret-é";

    private readonly PasswordServer server;
    private readonly string url;

    public SignInContract(PasswordServer server)
    {
        var name = $"{Guid.NewGuid():N}";
        CopyRepository(Path.Join(server.Folder, name));
        (this.server, url) = (server, $"{server.Url}/{name}");
    }

    private SvnCall Stored => With($"--config-dir={Local("config")}");

    [Fact]
    public void Without_the_right_password_a_request_fails_and_leaves_the_next_step_to_the_caller()
    {
        Assert.DoesNotContain("run the command", Fails(ErrorId.AuthenticationFailed, () => Client.Info(new SvnLocation(url), Stored)));
        Assert.DoesNotContain("guess", Fails(ErrorId.AuthenticationFailed, () => Client.Info(new SvnLocation(url), As("guess"))));
    }

    [Fact]
    public void A_credential_serves_reading_and_both_kinds_of_commit_and_is_neither_shown_nor_stored()
    {
        Directory.CreateDirectory(Local("config/auth/svn.simple"));
        var call = As(Password) with { Options = [.. Stored.Options, "--username=somebody"] };

        Client.Checkout(new($"{url}/trunk"), Local("wc"), SvnDepth.Infinity, call);
        Write("wc/a.txt", "three\n");
        Assert.Equal(5, Client.Commit([Local("wc")], "Edit", call));
        Assert.Equal(6, Client.Commit([new SvnEdit.Copy($"{url}/tags/1", $"{url}/trunk", 5)], 5, "Tag", call));

        Assert.Equal("alice", Client.List(new($"{url}/tags"), recurse: false, call).Single().Author);
        Assert.DoesNotContain(Reporter.Lines, line => line.Contains("s3cret"));
        Assert.Empty(Names("config/auth/svn.simple"));
        Fails(ErrorId.AuthenticationFailed, () => Client.Update(Local("wc"), null, Stored));
    }

    [Fact]
    public void A_password_in_a_url_reaches_neither_the_verbose_stream_nor_the_working_copy()
    {
        Client.Checkout(new(url.Replace("://", "://alice:written@") + "/trunk"), Local("wc"), SvnDepth.Infinity, As(Password));

        Assert.Equal(url.Replace("://", "://alice@") + "/trunk", Client.Info([Local("wc")], Call).Single().Url);
        Assert.DoesNotContain(Reporter.Lines, line => line.Contains("written"));
    }

    [Fact]
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Security", "CA5351", Justification = "Subversion names the file by this hash.")]
    public void A_stored_password_is_used_unless_another_user_is_named()
    {
        var realm = $"<{server.Url}> Tests";
        string[] fields = ["passtype", "simple", "password", Password, "svn:realmstring", realm, "username", "alice"];
        Directory.CreateDirectory(Local("config/auth/svn.simple"));
        Write(
            $"config/auth/svn.simple/{Convert.ToHexStringLower(MD5.HashData(Encoding.UTF8.GetBytes(realm)))}",
            string.Concat(fields.Select((text, index) => $"{"KV"[index % 2]} {Encoding.UTF8.GetByteCount(text)}\n{text}\n")) + "END\n"
        );

        Assert.Equal(History.Head, Client.Info(new SvnLocation(url), Stored).Revision);
        Fails(ErrorId.AuthenticationFailed, () => Client.Info(new SvnLocation(url), With([.. Stored.Options, "--username=bob"])));
    }

    [Fact]
    public void A_repository_that_the_server_does_not_have_is_not_found() =>
        Fails(ErrorId.RepositoryNotFound, () => Client.Info(new SvnLocation($"{server.Url}/absent"), As(Password)));

    [Fact]
    public void A_checkout_shows_its_progress()
    {
        Call.Run.ForEach(
            "Checking out",
            ["wc"],
            name => name,
            name =>
            {
                // A bar takes no new text in its first moments.
                Thread.Sleep(250);
                Client.Checkout(new($"{url}/trunk"), Local(name), SvnDepth.Infinity, As(Password));
            }
        );

        Assert.Contains(Reporter.Bars, bar => bar is { Activity: "wc", Status: not "working" });
    }

    private SvnCall As(string password) => Stored with { Access = new Access(new Credential("alice", password)) };
}

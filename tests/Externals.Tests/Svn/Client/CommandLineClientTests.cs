using Externals.Svn.Client;
using Externals.Svn.Client.Windows;

namespace Externals.Tests.SvnClient;

public sealed class CommandLineClientTests : ContractTest
{
    [Fact]
    public void Many_working_copies_are_read_by_one_process()
    {
        string[] paths = [Checkout(name: "a"), Local("absent"), Checkout(name: "b"), Local("b/absent")];
        Reporter.Lines.Clear();

        Client.Info(paths, Call);
        Client.Status(paths, all: false, Call);

        Assert.Equal(2, Reporter.Lines.Count);
    }

    [Fact]
    public void An_option_that_the_caller_trusts_goes_to_the_program()
    {
        Directory.CreateDirectory(Local("wc"));
        Write("wc/a.txt", "mine\n");

        Client.Checkout(At("trunk"), Local("wc"), SvnDepth.Infinity, With("--force"));

        Assert.Equal(["a.txt Modified"], Changes());
    }

    [Fact]
    public void An_option_that_the_library_lacks_falls_back_on_the_program_or_says_what_to_install()
    {
        Assert.Single(new FallbackClient(null, Client).List(At("trunk"), recurse: false, With("--search=a.*")));
        Assert.Contains(
            "--search",
            Fails(ErrorId.ScmNotInstalled, () => new FallbackClient(Client, null).List(At("trunk"), false, With("--search=a.*")))
        );
        Assert.Equal(2, new FallbackClient(Client, null).List(At("trunk"), recurse: false, With("--quiet")).Count);
    }

    [Fact]
    public void A_missing_program_or_an_unknown_client_says_what_to_do()
    {
        Assert.Contains("Install", Fails(ErrorId.ScmNotInstalled, () => SvnClients.Choose("CLI", program: null)));
        Assert.Contains("'cli' or 'sharpsvn'", Fails(ErrorId.InvalidArgument, () => SvnClients.Choose("tortoise", "svn")));
    }

    [Theory]
    [InlineData("git@host: Permission denied (publickey).", ErrorId.AuthenticationFailed)]
    [InlineData("Host key verification failed.", ErrorId.HostKeyUnknown)]
    [InlineData("ssh: connect to host host port 22: Connection refused", ErrorId.ServerUnreachable)]
    [InlineData("kex_exchange_identification: read: Connection reset by peer", ErrorId.ConnectionDropped)]
    public void What_ssh_says_decides_why_a_tunnel_closed(string words, ErrorId id)
    {
        var script = Local(OperatingSystem.IsWindows() ? "tunnel.cmd" : "tunnel.sh");
        File.WriteAllText(script, OperatingSystem.IsWindows() ? $"@echo {words} 1>&2" : $"echo '{words}' >&2");
        var call = With($"--config-option=config:tunnels:ssh={(OperatingSystem.IsWindows() ? "" : "sh ")}{script.Replace('\\', '/')}");

        var message = Fails(id, () => Client.Info(new SvnLocation("svn+ssh://127.0.0.1/repo"), call));

        Assert.Contains(words, message);
        Assert.DoesNotContain("-q", message);
    }

    [Fact]
    public void A_hook_that_refuses_a_commit_is_quoted_and_not_taken_for_another_failure()
    {
        var hook = Local(OperatingSystem.IsWindows() ? "repo/hooks/pre-commit.cmd" : "repo/hooks/pre-commit");
        File.WriteAllText(
            hook,
            $"{(OperatingSystem.IsWindows() ? "@echo off" : "#!/bin/sh")}\necho This remains in conflict with policy 1>&2\nexit 1\n"
        );
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(hook, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        Assert.Contains(
            "with policy",
            Fails(ErrorId.ScmFailed, () => Client.Commit([new SvnEdit.Put(Url("trunk/a.txt"), [])], History.Head, "No", Call))
        );
    }
}

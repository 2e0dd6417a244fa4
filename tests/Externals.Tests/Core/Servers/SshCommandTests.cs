using Externals.Servers;

namespace Externals.Tests;

public class SshCommandTests
{
    [Theory]
    [InlineData("ssh", "git@Work:team/lib.git", "ssh -X", "git@Work", "")]
    [InlineData("/usr/bin/ssh -i 'my key'", "ssh://example.test:2222/lib", "/usr/bin/ssh -X -i 'my key'", "example.test", "2222")]
    [InlineData("ssh -q --", "svn+ssh://ann@example.test/repo", "ssh -X -q --", "ann@example.test", "")]
    public void A_plain_call_takes_further_options(string command, string url, string extended, string destination, string port)
    {
        var ssh = SshCommand.For(command, url);
        Assert.Equal((extended, destination, port), (ssh?.With("-X"), ssh?.Destination, ssh?.Port));
    }

    [Theory]
    [InlineData("plink -batch")]
    [InlineData("ssh.exe")]
    [InlineData("./ssh")]
    [InlineData("sshpass -e ssh")]
    [InlineData("ssh -o controlpath=none")]
    [InlineData("ssh -qM")]
    [InlineData("ssh -i $(pick-key)")]
    [InlineData("ssh \"$@\" | tee log")]
    public void Any_other_command_is_left_alone(string command) => Assert.Null(SshCommand.For(command, "git@example.test:lib"));

    [Theory]
    [InlineData("https://example.test/lib")]
    [InlineData("helper::address")]
    [InlineData("ssh://-oX=y/lib")]
    [InlineData("ssh://a;b/lib")]
    [InlineData("$(a)@example.test:lib")]
    public void Only_a_plain_name_becomes_a_destination(string url) => Assert.Null(SshCommand.For("ssh", url));
}

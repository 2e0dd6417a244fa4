using Externals.Svn.Client;

namespace Externals.Tests.SvnClient;

public class SvnErrorsTests
{
    [Theory]
    [InlineData("E170012: Authentication failed", ErrorId.AuthenticationFailed)]
    [InlineData("E170012: Authentication failed: SSH server not trusted", ErrorId.HostKeyUnknown)]
    public void The_words_of_SharpSvns_own_ssh_client_are_not_taken_for_an_unreachable_server(string words, ErrorId id)
    {
        var error = SvnErrors.From($"E170013: Unable to connect to a repository at URL 'svn+ssh://example.test/lib'\n{words}");

        Assert.Equal(id, error.Id);
    }
}

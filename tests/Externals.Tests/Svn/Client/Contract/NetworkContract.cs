using Externals.Platform;
using Externals.Svn.Client;

namespace Externals.Tests.SvnClient;

// The time-out is a variable of the whole process.
[CollectionDefinition(nameof(NetworkContract), DisableParallelization = true)]
[Collection(nameof(NetworkContract))]
public sealed class NetworkContract : ContractTest
{
    [Theory]
    [InlineData("svn")]
    [InlineData("http")]
    public void A_refused_connection_is_an_unreachable_server(string scheme)
    {
        var listener = new Listener(_ => { });
        listener.Dispose();

        Fails(ErrorId.ServerUnreachable, () => Client.Info(new SvnLocation(listener.Url(scheme)), Call));
    }

    [Theory]
    [InlineData("svn")]
    [InlineData("http")]
    public void A_server_that_hangs_up_has_dropped_the_connection(string scheme)
    {
        using var listener = new Listener(_ => { });

        Fails(ErrorId.ConnectionDropped, () => Client.Info(new SvnLocation(listener.Url(scheme)), Call));
    }

    [Fact]
    public void A_commit_that_loses_its_connection_is_not_to_be_tried_again()
    {
        using var listener = new Listener(_ => { });
        SvnEdit[] edits = [new SvnEdit.SetProperty(listener.Url("svn"), "note", "x")];

        Assert.Contains("may have arrived", Fails(ErrorId.ScmFailed, () => Client.Commit(edits, 1, "Lost", Call)));
    }

    [Theory]
    [InlineData("svn")]
    [InlineData("http")]
    public void A_silent_server_has_stalled(string scheme)
    {
        using var listener = new Listener(stream => stream.CopyTo(Stream.Null));
        Environment.SetEnvironmentVariable("EXTERNALS_TIMEOUT", "1");
        try
        {
            Fails(ErrorId.ServerStalled, () => Client.Info(new SvnLocation(listener.Url(scheme)), Call));
        }
        finally
        {
            Environment.SetEnvironmentVariable("EXTERNALS_TIMEOUT", null);
        }
    }

    [Fact]
    public void Cancelling_ends_a_request_that_waits_and_starts_no_other()
    {
        var wc = Checkout();
        using var stop = new CancellationTokenSource();
        using var listener = new Listener(stream =>
        {
            stop.Cancel();
            stream.CopyTo(Stream.Null);
        });
        var call = new SvnCall(new Run(Reporter, stop.Token));

        Assert.Throws<OperationCanceledException>(() =>
            Client.Checkout(new SvnLocation(listener.Url("svn")), Local("other"), SvnDepth.Infinity, call)
        );
        Assert.Throws<OperationCanceledException>(() => Client.Update(wc, "1", call));
        Assert.Throws<OperationCanceledException>(() => Client.Status([wc], all: true, call));
        Assert.Equal("two\n", Read("wc/a.txt"));
    }

    [Fact]
    public void A_self_signed_certificate_is_shown_and_accepted_only_when_trusted()
    {
        using var server = new SelfSignedServer();
        var location = new SvnLocation(server.Url);

        var message = Fails(ErrorId.CertificateUntrusted, () => Client.Info(location, Call));
        Assert.Contains("issuer is not trusted", message);
        Assert.Contains("CN=Somebody Else", message);
        Assert.Contains(server.Fingerprint, message.Replace(":", ""));

        // The certificate also names another host. Past it, the server has no repository.
        Fails(ErrorId.CertificateUntrusted, () => Client.Info(location, With("--trust-server-cert")));
        Fails(ErrorId.RepositoryNotFound, () => Client.Info(location, With("--trust-server-cert-failures=unknown-ca,cn-mismatch")));
        Fails(ErrorId.RepositoryNotFound, () => Client.Info(location, Call with { Access = new(TrustsCertificate: true) }));
    }
}

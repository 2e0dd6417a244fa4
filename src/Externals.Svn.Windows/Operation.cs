using Externals.Model;
using Externals.Platform;
using Externals.Svn.Client;
using SharpSvn;

namespace Externals.Svn.Windows;

/// <summary>
/// Runs one call on an <see cref="SvnClient"/> of its own, since none may be shared between threads, and translates its failure.
/// </summary>
internal static class Operation
{
    public static T Local<T>(string description, SvnCall call, Func<SvnClient, T> work)
    {
        Announce(description, call);
        return Execute(call, isCommit: false, client =>
        {
            client.Cancel += (_, question) => question.Cancel = call.Run.Cancellation.IsCancellationRequested;
            return work(client);
        });
    }

    public static T Remote<T>(string description, SvnCall call, Func<SvnClient, T> work, bool isCommit = false)
    {
        Announce(description, call);
        var watch = new Watch(Run.Activity, call.Run.Cancellation);
        T SignedIn(SvnClient client)
        {
            Settings.SignIn(client, call);
            watch.Attach(client);
            return work(client);
        }

        return watch.Over(() => Execute(call, isCommit, SignedIn));
    }

    private static void Announce(string description, SvnCall call)
    {
        call.Run.Cancellation.ThrowIfCancellationRequested();
        call.Run.Reporter.Verbose($"SharpSvn {RepositoryUrl.Mask(description)}");
    }

    private static T Execute<T>(SvnCall call, bool isCommit, Func<SvnClient, T> work)
    {
        try
        {
            using var client = new SvnClient();
            Settings.Apply(client, call);
            var result = work(client);
            call.Run.Cancellation.ThrowIfCancellationRequested();
            return result;
        }
        catch (SvnException error)
        {
            call.Run.Cancellation.ThrowIfCancellationRequested();
            throw Translate(error, isCommit);
        }
        catch (Exception error) when (error is ArgumentException or UriFormatException)
        {
            // SharpSvn checks paths and URLs itself before Subversion sees them.
            throw new ExternalsException(ErrorId.InvalidArgument, error.Message.ReplaceLineEndings(" "), error);
        }
    }

    private static ExternalsException Translate(SvnException error, bool isCommit)
    {
        var lines = new List<string>();
        for (Exception? cause = error; cause is not null; cause = cause.InnerException)
        {
            lines.Add(cause is SvnException { SubversionErrorCode: var code } ? $"E{code:000000}: {cause.Message}" : cause.Message);
        }

        if (IsClosedTunnel(error, lines[0]))
        {
            return new(ErrorId.AuthenticationFailed, $"{lines[0]}: ssh ended without signing in.", error);
        }

        return SvnErrors.From(string.Join('\n', lines), isCommit, error);
    }

    /// <summary>
    /// What ssh says goes to the console and not to SharpSvn. A tunnel that closes at once has most likely been refused.
    /// </summary>
    private static bool IsClosedTunnel(SvnException error, string firstLine) =>
        firstLine.StartsWith("E170013", StringComparison.Ordinal)
        && firstLine.Contains("'svn+ssh://", StringComparison.Ordinal)
        && error.ContainsError(SvnErrorCode.SVN_ERR_RA_SVN_CONNECTION_CLOSED);
}

namespace Externals.Git;

/// <summary>Lets one request try a password on a server before the others do, since many wrong tries can lock an account.</summary>
internal sealed class FirstSignIn
{
    private readonly TaskCompletionSource<bool> outcome = new();
    private int requests;

    /// <summary>True at once for the first request, which must then call <see cref="End"/>. The others wait for that.</summary>
    public bool MayTry(CancellationToken cancellation)
    {
        if (Interlocked.Increment(ref requests) == 1)
        {
            return true;
        }

        outcome.Task.Wait(cancellation);
        return outcome.Task.Result;
    }

    public void End(bool succeeded) => outcome.TrySetResult(succeeded);
}

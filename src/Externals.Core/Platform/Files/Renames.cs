namespace Externals.Platform;

/// <summary>Several renames that belong together, such as putting a new checkout in the place of an old one.</summary>
public sealed class Renames(CancellationToken cancellation)
{
    private readonly Stack<(string From, string To)> made = new();

    /// <summary>Runs <paramref name="work"/>. If it fails or is cancelled, the renames that it has made are taken back.</summary>
    public static void AllOrNone(Action<Renames> work, CancellationToken cancellation)
    {
        var renames = new Renames(cancellation);
        try
        {
            work(renames);
        }
        catch
        {
            renames.TakeBack();
            throw;
        }
    }

    public void Move(string from, string to)
    {
        Folders.Move(from, to, cancellation);
        made.Push((from, to));
    }

    private void TakeBack()
    {
        try
        {
            while (made.TryPop(out var rename))
            {
                Folders.Move(rename.To, rename.From, CancellationToken.None);
            }
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            // Things stand as they would after a kill, and the first failure is the one to report.
        }
    }
}

namespace Externals.Providers;

/// <summary>An entry that is written before its change, so that a kill cannot part them. Unless it is confirmed, it is struck out.</summary>
public sealed class Announcement(Action<Occupant?> confirm, Action cancel) : IDisposable
{
    private bool isConfirmed;

    /// <param name="occupant">For a creation, what has been put there.</param>
    public void Confirm(Occupant? occupant = null)
    {
        isConfirmed = true;
        confirm(occupant);
    }

    public void Dispose()
    {
        if (!isConfirmed)
        {
            cancel();
        }
    }
}

using Externals.Checkouts;
using Externals.Running;

namespace Externals.Planning;

/// <summary>Deletes one checkout, but no work, no other external inside it, and no file that a checkout around it tracks.</summary>
/// <param name="run">The command.</param>
/// <param name="scms">The SCMs.</param>
/// <param name="place">What to delete.</param>
/// <param name="intent">The start of the sentence that refuses it.</param>
/// <param name="force">Whether work may go.</param>
public sealed class Removal(Run run, Scms scms, Wanted place, string intent, bool force)
{
    /// <summary>Fails if it would lose work. This goes before any question to the user, and may ask the servers.</summary>
    public void Check() => Guard(scms.TrackedFromOutside(place.Folder), asksServers: !run.Reporter.IsRehearsal);

    /// <summary>Looks for work once more, since the user may have saved a file meanwhile, and deletes.</summary>
    /// <param name="whenSafe">What is to happen only if the deletion will.</param>
    /// <returns>Whether files were kept because another checkout tracks them.</returns>
    public bool Apply(Action? whenSafe = null)
    {
        var tracked = scms.TrackedFromOutside(place.Folder);
        Guard(tracked, asksServers: false);
        whenSafe?.Invoke();
        Staging.Remove(place.Folder, [.. place.Guests, .. tracked]);
        return tracked.Count > 0;
    }

    private void Guard(IReadOnlyList<string> tracked, bool asksServers)
    {
        if (!force)
        {
            new WorkGuard(scms) { AsksServers = asksServers, Kept = tracked }.EnsureNoWork(place, intent);
        }
    }
}

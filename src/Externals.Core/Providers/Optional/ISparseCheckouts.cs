using Externals.Model;

namespace Externals.Providers;

/// <summary>
/// What an SCM offers whose checkouts can hold only some folders. Given <see cref="Wanted.Folders"/>, its
/// <see cref="IScm.Create"/> fetches the top folder's files alone, and <see cref="SetFolders"/> then brings the rest.
/// </summary>
public interface ISparseCheckouts
{
    /// <summary>The outermost versioned items that <see cref="SetFolders"/> would take off the disk, relative to the checkout.</summary>
    IReadOnlyList<string> ItemsToDrop(Wanted wanted);

    /// <summary>Makes a checkout hold the wanted folders, at the revision that it is at. The caller has looked for work.</summary>
    void SetFolders(Wanted wanted);
}

using Externals.Model;

namespace Externals.Providers;

/// <summary>What an SCM offers whose checkouts hold a history, and names for its commits, of their own.</summary>
public interface ILocalHistory
{
    /// <summary>
    /// Asks the servers about what <see cref="IScm.FindWork"/> had to take on trust, and names what they turn out to lack.
    /// </summary>
    IReadOnlyList<string> FindWorkMissingOnServers(Wanted wanted);

    /// <summary>
    /// What to write for the revision that a checkout has just been frozen at, so that it means the same to everybody and for good.
    /// </summary>
    string LastingName(Wanted wanted);

    /// <summary>Has a new checkout ignore what the user had the old one ignore, outside its files.</summary>
    void CopyPrivateIgnores(string from, string to);

    /// <summary>Renames the folder of a checkout, and mends what pointed at it.</summary>
    void Rename(string from, string to);
}

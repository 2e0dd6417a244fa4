using Externals.Model;

namespace Externals.Providers;

/// <summary>Shows the uncommitted changes of a checkout, offline. Paths are relative to the checkout.</summary>
public interface IDiffReader
{
    /// <summary>The changes to tracked files, with lines as the repository stores them.</summary>
    IReadOnlyList<FileDiff> Read(Wanted wanted, Checkout checkout);

    /// <summary>A file as it was checked out, with this machine's line ends and its keywords; null if the SCM cannot tell.</summary>
    byte[]? Original(Wanted wanted, string path);
}

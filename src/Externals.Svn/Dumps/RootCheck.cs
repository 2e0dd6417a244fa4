using System.Text;
using Externals.Model;

namespace Externals.Svn.Dumps;

/// <summary>A dump does not say where its repository was. This notices a wrong root by the <c>^/</c> URLs that lead nowhere.</summary>
internal sealed class RootCheck
{
    private const int NameLimit = 10_000;

    private readonly HashSet<string> existing = new(StringComparer.Ordinal);
    private readonly SortedSet<string> wanted = new(StringComparer.Ordinal);
    private long? firstRevision;

    public void SeeNode(long revision, ReadOnlySpan<byte> path)
    {
        firstRevision ??= revision;
        if (existing.Count < NameLimit && !path.Contains((byte)'/'))
        {
            existing.Add(Encoding.UTF8.GetString(path));
        }
    }

    public void SeeRelativeUrl(string url)
    {
        if (wanted.Count < NameLimit)
        {
            wanted.Add(UrlPaths.Segments(UrlPaths.Unescape(url))[1]);
        }
    }

    /// <summary>A warning; null if all is well, or if the dump starts too late to tell.</summary>
    public string? Doubt()
    {
        var canTell = firstRevision <= 1 && existing.Count < NameLimit;
        if (!canTell || wanted.FirstOrDefault(name => !existing.Contains(name)) is not { } missing)
        {
            return null;
        }

        return $"URLs were made relative as ^/{missing}, but no revision in the dump has /{missing}. "
            + "If the repository's root is another URL, repair the dump again with that URL as -RepositoryRoot.";
    }
}

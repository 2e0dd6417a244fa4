using System.Collections.Concurrent;
using System.Text;
using Externals.Model;
using Externals.Platform;
using Externals.Svn.Client;

namespace Externals.Svn.Finding;

/// <summary>
/// Gives the subfolders of the folders below one URL. A recursive listing answers for a whole tree in one request, but Subversion
/// cannot prune it, so it is a gamble: each is cut off at a limit, and they stop altogether when they fetch more than they save.
/// </summary>
internal sealed class FolderLister(Subversion subversion, string root, int entryLimit, TimeSpan patience)
{
    private const int GamblesAllowed = 4;

    // A request of its own takes far longer than this many entries of a listing, even on a near server.
    private const int EntriesWorthARequest = 200;

    private static readonly Comparer<byte[]> ByteOrder = Comparer<byte[]>.Create(
        (left, right) => left.AsSpan().SequenceCompareTo(right)
    );

    private readonly ConcurrentDictionary<string, string[]> fetched = new(StringComparer.Ordinal);
    private long credit = (long)GamblesAllowed * entryLimit;

    /// <summary>Asks the server about <paramref name="path"/> and, if <paramref name="wantsTree"/> and it seems to pay, about all below it.</summary>
    public string[] Fetch(string path, bool wantsTree)
    {
        var url = UrlPaths.Append(root, path);
        subversion.Run.Reporter.Verbose($"Listing {url}");
        var triesTree = wantsTree && Interlocked.Read(ref credit) > 0;
        var tree = triesTree ? TryListRecursively(url) : null;
        var entries = tree ?? subversion.Remote(url, (client, call) => client.List(new SvnLocation(url), recurse: false, call));
        var folders = entries
            .Where(entry => entry.Kind == ItemKind.Directory)
            .Select(entry => RelativePath.Join(path, entry.Path))
            .OrderBy(Encoding.UTF8.GetBytes, ByteOrder)
            .ToList();
        var children = folders.ToLookup(folder => folder[..Math.Max(0, folder.LastIndexOf('/'))]);
        if (tree is not null)
        {
            foreach (var folder in folders)
            {
                fetched[folder] = [.. children[folder]];
            }
        }

        return [.. children[path]];
    }

    /// <summary>The subfolders, if a recursive listing has brought them already.</summary>
    public string[]? Recall(string path)
    {
        if (fetched.TryRemove(path, out var children))
        {
            Interlocked.Add(ref credit, Math.Min(EntriesWorthARequest, entryLimit / GamblesAllowed));
        }

        return children;
    }

    private IReadOnlyList<SvnEntry>? TryListRecursively(string url)
    {
        IReadOnlyList<SvnEntry>? entries = null;
        try
        {
            entries = subversion.Remote(url, (client, call) => ListInTime(client, url, call));
        }
        catch (ExternalsException error) when (error.Id is ErrorId.LimitExceeded or ErrorId.ScmFailed or ErrorId.AuthenticationFailed)
        {
            // The cause may lie in a folder that the walk never enters.
            subversion.Run.Reporter.Verbose($"{url} is listed one level at a time: {error.Message}");
        }

        Interlocked.Add(ref credit, -(entries?.Count ?? entryLimit));
        return entries;
    }

    private IReadOnlyList<SvnEntry>? ListInTime(ISvnClient client, string url, SvnCall call)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(call.Run.Cancellation);
        deadline.CancelAfter(call.Access.OwnsTerminal ? Timeout.InfiniteTimeSpan : patience);
        try
        {
            var limitedCall = call with { Run = new Run(call.Run.Reporter, deadline.Token), EntryLimit = entryLimit };
            return client.List(new SvnLocation(url), recurse: true, limitedCall);
        }
        catch (OperationCanceledException) when (!call.Run.Cancellation.IsCancellationRequested)
        {
            return null;
        }
    }
}

using Externals.Model;
using Externals.Svn.Client;
using Externals.Svn.Properties;

namespace Externals.Svn.Remote;

/// <summary>
/// Gets the entries and the <c>svn:externals</c> values of one tree, in a number of requests that does not grow with it.
/// </summary>
internal sealed class SvnListing(SvnServer server, int entriesAtOnce)
{
    private long entriesSeen;

    private int EntryLimit => new SvnCall(server.Svn.Run).EntryLimit;

    public (List<SvnEntry> Entries, Dictionary<string, string> Properties) Read(SvnLocation tree, bool isDeep)
    {
        if (!isDeep)
        {
            Dictionary<string, string> own = [];
            var children = List(tree, recurse: false, meanwhile: () => own = AskProperties(tree, recurse: false));
            return (children, own);
        }

        using var scratchCopy = new FoldersOnlyCheckout(server, tree);
        List<SvnEntry> entries;
        try
        {
            entries = List(tree, recurse: true, meanwhile: scratchCopy.Begin);
        }
        catch (ExternalsException error) when (error.Id == ErrorId.LimitExceeded && Interlocked.Read(ref entriesSeen) <= EntryLimit)
        {
            return ReadInParts(tree);
        }

        var folders = entries.Where(entry => entry.Kind == ItemKind.Directory).Select(entry => entry.Path).Append("").ToHashSet();
        var properties = scratchCopy.Properties(entries) ?? AskProperties(tree, recurse: true);
        return (entries, properties.Where(pair => folders.Contains(pair.Key)).ToDictionary());
    }

    private (List<SvnEntry>, Dictionary<string, string>) ReadInParts(SvnLocation tree)
    {
        var (entries, properties) = Read(tree, isDeep: false);
        var folders = entries.Where(entry => entry.Kind == ItemKind.Directory).Select(entry => entry.Path).ToList();
        var parts = server.Svn.Run.Map(folders, folder => Read(tree with { Url = UrlPaths.Append(tree.Url, folder) }, isDeep: true));
        foreach (var (folder, part) in folders.Zip(parts))
        {
            entries.AddRange(part.Entries.Select(entry => entry with { Path = RelativePath.Join(folder, entry.Path) }));
            foreach (var (path, value) in part.Properties)
            {
                properties[RelativePath.Join(folder, path)] = value;
            }
        }

        return (entries, properties);
    }

    private List<SvnEntry> List(SvnLocation tree, bool recurse, Action meanwhile)
    {
        List<SvnEntry> entries = [];
        ExternalsException? failure = null;
        Action list = () => entries = AskEntries(tree, recurse);

        // The listing's failure comes first, so that the error for a dead address does not depend on a race.
        server.Svn.Run.Map([list, meanwhile], request =>
        {
            try
            {
                request();
            }
            catch (ExternalsException error) when (request == meanwhile)
            {
                failure = error;
            }

            return request;
        });
        var total = Interlocked.Add(ref entriesSeen, entries.Count);
        if (total > EntryLimit)
        {
            throw new ExternalsException(
                ErrorId.LimitExceeded,
                $"The tree around {tree.Url} has more than {EntryLimit} entries. Give a subfolder as -Root."
            );
        }

        if (failure is not null)
        {
            throw failure;
        }

        return entries;
    }

    private List<SvnEntry> AskEntries(SvnLocation tree, bool recurse) =>
        [.. server.Ask((client, call) => client.List(tree, recurse, recurse ? call with { EntryLimit = entriesAtOnce } : call))];

    private Dictionary<string, string> AskProperties(SvnLocation tree, bool recurse) =>
        server.Ask((client, call) => client.GetProperty(SvnPropertySource.PropertyName, tree, recurse, call)).ToDictionary();
}

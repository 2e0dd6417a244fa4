using Externals.Model;
using Externals.Platform;
using Externals.Svn.Client;
using Externals.Svn.Properties;

namespace Externals.Svn.Remote;

/// <summary>
/// A scratch working copy with every folder of a tree and none of its files. Asking a server for a property takes a round trip
/// for each node, whereas one update brings the properties of all folders; the files are marked as excluded, so no content comes.
/// </summary>
internal sealed class FoldersOnlyCheckout(SvnServer server, SvnLocation tree) : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private ErrorId? refusal;

    private string Folder => scratch["tree"];

    public void Dispose() => scratch.Dispose();

    /// <summary>Checks out the top folder alone, which needs no listing.</summary>
    public void Begin() => refusal = Try(() => server.Ask((client, call) => client.Checkout(tree, Folder, SvnDepth.Empty, call)));

    /// <summary>The <c>svn:externals</c> values by folder; null if this machine cannot hold the tree.</summary>
    public Dictionary<string, string>? Properties(IReadOnlyList<SvnEntry> entries)
    {
        if (refusal == ErrorId.NotSupported && entries is [{ Kind: ItemKind.File }])
        {
            // It is a file, which defines nothing.
            return [];
        }

        var folders = entries.Where(entry => entry.Kind == ItemKind.Directory).Select(entry => entry.Path).ToList();
        var fitsDisk =
            folders.All(folder => SafePath.Objection(folder, OperatingSystem.IsWindows()) is null)
            && folders.Distinct(RelativePath.Comparer).Count() == folders.Count;
        if (refusal is not null || !fitsDisk)
        {
            return null;
        }

        Dictionary<string, string>? values = null;
        Try(() => values = FetchProperties(entries, folders));
        return values;
    }

    /// <summary>Makes it look like a checkout that was interrupted, which the next update finishes.</summary>
    private static void Outline(WorkingCopyDatabase database, IReadOnlyList<SvnEntry> entries)
    {
        database.Execute("UPDATE nodes SET presence = 'incomplete', depth = 'infinity' WHERE local_relpath = ''");
        foreach (var entry in entries)
        {
            var isFolder = entry.Kind == ItemKind.Directory;
            database.Execute(
                """
                INSERT INTO nodes
                    (wc_id, local_relpath, op_depth, parent_relpath, repos_id, repos_path, revision, presence, kind, depth)
                SELECT wc_id, $1, 0, $2, repos_id, CASE repos_path WHEN '' THEN $1 ELSE repos_path || '/' || $1 END,
                    revision, $3, $4, $5
                FROM nodes WHERE wc_id = (SELECT id FROM wcroot) AND local_relpath = ''
                """,
                entry.Path,
                RelativePath.Parent(entry.Path),
                isFolder ? "incomplete" : "excluded",
                isFolder ? "dir" : "file",
                isFolder ? "infinity" : null
            );
        }
    }

    private Dictionary<string, string> FetchProperties(IReadOnlyList<SvnEntry> entries, List<string> folders)
    {
        if (folders.Count > 0)
        {
            folders.ForEach(folder => Directory.CreateDirectory(RelativePath.Under(Folder, folder)));
            WorkingCopyDatabase.Write(Folder, database => Outline(database, entries));
            server.Ask((client, call) => client.Update(Folder, tree.Peg, call));
        }

        var name = SvnPropertySource.PropertyName;
        var values = server.Svn.Local((client, call) => client.GetProperty(name, [Folder], recurse: true, call));
        return values.ToDictionary(pair => RelativePath.Between(Folder, pair.Key), pair => pair.Value);
    }

    /// <summary>Why the step failed, if it did. A server that has fallen silent would only be waited for a second time.</summary>
    private ErrorId? Try(Action step)
    {
        try
        {
            step();
            return null;
        }
        catch (Exception error)
            when (ExternalsException.IsExpected(error) && error is not ExternalsException { Id: ErrorId.ServerStalled })
        {
            server.Svn.Run.Reporter.Verbose($"No scratch checkout of {RepositoryUrl.Mask(tree.Url)}: {error.Message}");
            return ExternalsException.From(error).Id;
        }
    }
}

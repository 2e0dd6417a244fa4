using Externals.Model;
using Externals.Svn.Client;
using Externals.Svn.Properties;

namespace Externals.Svn.Pinning;

/// <summary>Compares a working copy that mixes revisions, as after a commit, with the tree of the newest of them.</summary>
internal sealed class MixedRevisions(Subversion svn, string folder, SvnLocation newest)
{
    /// <summary>
    /// True if a checkout of the newest revision has the same files and externals, but for what this one leaves out on purpose.
    /// </summary>
    public bool EqualsNewest()
    {
        var items = svn.Local((client, call) => client.Status([folder], all: true, call))
            .Where(item => item is { IsFileExternal: false, Revision: >= 0 })
            .Where(item => item.State is not (SvnItemState.External or SvnItemState.Unversioned or SvnItemState.Added))
            .ToList();
        if (items.Exists(item => item.IsSwitched || item.State == SvnItemState.Incomplete))
        {
            return false;
        }

        var revisions = items.ToDictionary(item => RelativePath.Between(folder, item.Path), item => item.Revision.GetValueOrDefault());
        var entries = svn.Remote(newest.Url, (client, call) => client.List(newest, recurse: true, call));
        var present = entries.Where(entry => revisions.ContainsKey(entry.Path)).ToList();
        var lacking = entries
            .Where(entry => !revisions.ContainsKey(entry.Path))
            .Where(entry => revisions.ContainsKey(RelativePath.Parent(entry.Path)));
        var sparse = SparseParts.Of(folder);
        if (present.Count != revisions.Count - 1 || !lacking.All(entry => sparse.Explains(entry.Path)))
        {
            return false;
        }

        var behind = present.Where(entry => revisions[entry.Path] < entry.Revision).ToList();
        if (behind.Exists(entry => entry.Kind == ItemKind.File))
        {
            return false;
        }

        // A folder counts as changed whenever anything in it has, so its own property must be looked at.
        List<string> folders = ["", .. behind.Select(entry => entry.Path)];
        var haveSameExternals = svn.Run.Map(folders, path => HasSameExternals(path, Revisions.Text(revisions[path])));
        if (haveSameExternals.Contains(false))
        {
            return false;
        }

        return IsNothingReplaced(revisions, present);
    }

    /// <summary>
    /// What lies in a copied folder keeps its last change, so that tells only of items whose folders have not been replaced since
    /// they were fetched. The server is asked about each folder that has changed after the revision of something in it.
    /// </summary>
    private bool IsNothingReplaced(Dictionary<string, long> revisions, List<SvnEntry> entries)
    {
        var lastChanges = entries.ToDictionary(entry => entry.Path, entry => entry.Revision);
        lastChanges[""] = revisions.Values.Max();
        var doubts = revisions
            .SelectMany(item => RelativePath.Ancestors(item.Key).Append("").Select(above => (Folder: above, Revision: item.Value)))
            .Where(doubt => doubt.Revision < lastChanges.GetValueOrDefault(doubt.Folder))
            .Distinct()
            .ToList();
        return svn.Run.Map(doubts, doubt => DescendsFromItself(doubt.Folder, doubt.Revision)).All(descends => descends);
    }

    private bool DescendsFromItself(string path, long revision)
    {
        var location = new SvnLocation(UrlPaths.Append(newest.Url, path), newest.Peg, Revisions.Text(revision));
        try
        {
            var then = svn.Remote(newest.Url, (client, call) => client.Info(location, call));
            return RepositoryUrl.Identity(then.Url) == RepositoryUrl.Identity(location.Url);
        }
        catch (ExternalsException error) when (error.Id == ErrorId.RepositoryNotFound)
        {
            return false;
        }
    }

    private bool HasSameExternals(string path, string revision) =>
        revision == newest.Peg || ExternalsOf(path, revision) == ExternalsOf(path, newest.Peg);

    private string? ExternalsOf(string path, string? revision)
    {
        var location = new SvnLocation(UrlPaths.Append(newest.Url, path), revision);
        return svn.Remote(newest.Url, (client, call) => client.GetProperty(SvnPropertySource.PropertyName, location, false, call))
            .Values.FirstOrDefault();
    }
}

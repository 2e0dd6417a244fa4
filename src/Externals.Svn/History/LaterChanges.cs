using Externals.Model;

namespace Externals.Svn.History;

/// <summary>
/// The rows that have been changed since a run, and that its undo must take back too. svn cannot work with half of a change, such as a
/// folder at one revision that lists the files of another, so each such row brings the rest of its change along.
/// </summary>
internal sealed class LaterChanges
{
    private readonly RowSet before;
    private readonly RowSet after;
    private readonly HashSet<RowKey> inTheWay = [];

    public LaterChanges(RowSet before, RowSet after, RowSet present, ICollection<string> touched)
    {
        this.before = before;
        this.after = after;
        var changed = before
            .Keys.Union(after.Keys)
            .Union(present.Keys)
            .Where(key => !Row.AreAlike(present[key], after[key]) && !Row.AreAlike(present[key], before[key]))
            .ToList();
        inTheWay.UnionWith(changed.Where(key => touched.Contains(key.Path) || MeetsTheRun(key)));
        AddTheRest(changed.FindAll(key => key.Table != RowSet.ExternalRecords));
    }

    public IEnumerable<string> Paths => inTheWay.Where(key => key.Table != RowSet.ExternalRecords).Select(key => key.Path);

    public bool Contains(RowKey key) => inTheWay.Contains(key);

    /// <summary>The depth of a scheduled change is the number of names in the path of the item that it was made to.</summary>
    private static string TopOfChange(RowKey key) => string.Join('/', key.Path.Split('/').Take((int)key.Depth));

    /// <summary>Whether the run changed this row too, or brought a folder around it.</summary>
    private bool MeetsTheRun(RowKey key)
    {
        bool IsNewFolder(string path) => before.Top(path) is not { IsFolder: true } && after.Top(path) is { IsFolder: true };
        return !Row.AreAlike(before[key], after[key]) || RelativePath.Ancestors(key.Path).Any(IsNewFolder);
    }

    private void AddTheRest(List<RowKey> changed)
    {
        var count = 0;
        while (inTheWay.Count > count)
        {
            count = inTheWay.Count;
            var nodes = inTheWay.Where(key => key.Table == RowSet.Nodes).ToList();
            var paths = nodes.Select(key => key.Path).Concat(nodes.Where(key => key.Depth > 0).Select(TopOfChange)).ToHashSet();
            inTheWay.UnionWith(changed.FindAll(key => paths.Contains(key.Path) || GoesWithItsFolder(key, paths)));
        }
    }

    /// <summary>What is only scheduled can stay in a folder that merely changes its revision.</summary>
    private bool GoesWithItsFolder(RowKey key, HashSet<string> paths)
    {
        var folder = RelativePath.Parent(key.Path);
        if (key.Table != RowSet.Nodes || !paths.Contains(folder))
        {
            return false;
        }

        return inTheWay.Contains(key with { Path = folder }) || before.Top(folder) is not { IsFolder: true };
    }
}

using System.Text.Json;
using Externals.Model;
using Externals.Platform;
using Externals.Servers;
using Externals.Svn.Properties;

namespace Externals.Svn.FileExternals;

/// <summary>
/// What svn needs before it will touch a file external in a folder that the repository lacks: the folders added, or the file defined
/// there. It is written down first, so that it is taken back also after a kill. The caller holds the <see cref="WorkingCopyLock"/>.
/// </summary>
/// <param name="Root">The top of the working copy.</param>
/// <param name="Added">The folders to add, outermost first, relative to the root.</param>
internal sealed record TemporaryChange(string Root, IReadOnlyList<string> Added)
{
    private const string Name = SvnPropertySource.PropertyName;

    public int Version { get; init; } = 1;

    /// <summary>The folder that gets <see cref="Line"/> as its property in place of <see cref="OwnValue"/>.</summary>
    public string? Definer { get; init; }

    public string? Line { get; init; }

    public string? OwnValue { get; init; }

    /// <summary>Adds the unversioned folders that lead to the files.</summary>
    public static TemporaryChange Holding(string root, IEnumerable<string> files) =>
        WorkingCopyDatabase.With(root, database =>
        {
            var folders = files.SelectMany(database.FoldersAbove).Distinct().Where(folder => !database.IsVersioned(folder));
            return new TemporaryChange(root, [.. folders.Select(database.Relative).Order(StringComparer.Ordinal)]);
        });

    public static TemporaryChange Defining(Subversion svn, string folder, string line)
    {
        var (root, path, isVersioned) = WorkingCopyDatabase.With(folder, database =>
            (database.Root, database.Relative(folder), database.IsVersioned(folder))
        );
        return new TemporaryChange(root, isVersioned ? [] : [path])
        {
            Definer = path,
            Line = line + "\n",
            OwnValue = isVersioned ? ValueOf(svn, folder) : null,
        };
    }

    /// <summary>Takes back what a killed run has left.</summary>
    public static void Recover(Subversion svn, string root)
    {
        if (!File.Exists(FileOf(root)))
        {
            return;
        }

        try
        {
            if (JsonSerializer.Deserialize<TemporaryChange>(File.ReadAllText(FileOf(root))) is { Version: 1 } left)
            {
                (left with { Root = root }).TakeBack(svn);
            }
        }
        catch (Exception error) when (error is JsonException or ExternalsException { Id: ErrorId.ScmFailed })
        {
            // The user has since worked in those folders.
            svn.Run.Reporter.Warn($"An interrupted run may have left a folder added in '{root}'; see 'svn status'. {error.Message}");
            Folders.Delete(FileOf(root));
        }
    }

    public T During<T>(Subversion svn, Func<T> work)
    {
        TextFile.Write(FileOf(Root), JsonSerializer.Serialize(this));
        try
        {
            foreach (var folder in Added)
            {
                svn.Local((client, call) => client.AddFolder(RelativePath.Under(Root, folder), call));
            }

            if (Definer is not null)
            {
                svn.Local((client, call) => client.SetProperty(Name, RelativePath.Under(Root, Definer), Line, call));
            }

            return work();
        }
        finally
        {
            // Also after Ctrl+C.
            var run = new Run(new SilentReporter(), CancellationToken.None);
            TakeBack(new Subversion(run, new Network(run)));
        }
    }

    private static string FileOf(string root) => Path.Join(root, ".svn", "externals-temporary");

    private static string? ValueOf(Subversion svn, string folder) =>
        svn.Local((client, call) => client.GetProperty(Name, [folder], recurse: false, call)).Values.FirstOrDefault();

    private void TakeBack(Subversion svn)
    {
        if (Definer is not null && Added.Count == 0)
        {
            RestoreProperty(svn, RelativePath.Under(Root, Definer));
        }

        var added = WorkingCopyDatabase.With(Root, database =>
            Added.Reverse().Select(folder => RelativePath.Under(Root, folder)).Where(database.IsScheduled).ToList()
        );
        added.ForEach(folder => svn.Local((client, call) => client.Revert(folder, call)));
        Folders.Delete(FileOf(Root));
    }

    private void RestoreProperty(Subversion svn, string folder)
    {
        var present = ValueOf(svn, folder);
        if (present == Line)
        {
            svn.Local((client, call) => client.SetProperty(Name, folder, OwnValue, call));
        }
    }
}

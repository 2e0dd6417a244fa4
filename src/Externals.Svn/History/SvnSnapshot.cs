using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Svn.Client;
using Externals.Svn.Properties;

namespace Externals.Svn.History;

/// <summary>
/// Saves a working copy before it changes. svn cannot go back without its server, so an undo needs the old rows of the database, the old
/// pristine files, and the files that had edits.
/// </summary>
internal sealed class SvnSnapshot : ICheckoutSnapshot
{
    private readonly string root;
    private readonly SnapshotSlot slot;
    private readonly HashSet<string> kept = [];
    private readonly ConcurrentDictionary<string, Exception> notKept = new();

    /// <summary>The changes that were announced, less the updates that turned out to change nothing.</summary>
    private int possibleChanges;

    private SvnSnapshot(string root, string folder)
    {
        this.root = root;
        slot = new SnapshotSlot(folder);
        Directory.CreateDirectory(folder);
        WorkingCopyDatabase.Copy(root, slot.Before);
    }

    /// <summary>To be called before the working copy around a folder changes. Null if the command is not recorded.</summary>
    public static SvnSnapshot? Before(string folder)
    {
        if (Recorder.Current is not { } recorder || WorkingCopyDatabase.RootAbove(folder) is not { } root)
        {
            return null;
        }

        var snapshot = recorder.SnapshotOf(root, Scm.Svn, slot => new SvnSnapshot(root, slot));
        if (snapshot is not null)
        {
            Interlocked.Increment(ref snapshot.possibleChanges);
        }

        return snapshot;
    }

    /// <summary>To be called before a cleanup, which deletes the pristine files that a failed change of this command has replaced.</summary>
    public static void BeforeCleanup(string root)
    {
        try
        {
            (Recorder.Current?.StartedSnapshotOf(root) as SvnSnapshot)?.slot.KeepReplacedPristines(root);
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            // The disk may be full, and a working copy that can be used matters more than an undo.
        }
    }

    /// <summary>Makes an update or a switch, with the edited files saved first, since svn merges into them.</summary>
    public static SvnUpdate Around(string folder, bool isSwitch, Func<SvnUpdate> move)
    {
        var snapshot = Before(folder);
        snapshot?.KeepEditedFiles();
        var update = move();
        if (snapshot is not null && !isSwitch && !update.ChangedFiles && !HasConflicts(snapshot.root))
        {
            Interlocked.Decrement(ref snapshot.possibleChanges);
        }

        return update;
    }

    /// <summary>The paths whose content differs between two states, with the files that svn writes for a conflict.</summary>
    public static HashSet<string> TouchedPaths(RowSet before, RowSet after, IEnumerable<string> folders)
    {
        var paths = before.Keys.Union(after.Keys).Where(key => key.Table != RowSet.ExternalRecords).Select(key => key.Path);
        var touched = paths.Distinct().Where(path => IsTouched(before, after, path)).ToHashSet();
        foreach (var path in touched.ToList())
        {
            object?[] conflicts = [before.ChangeOf(path)?["conflict_data"], after.ChangeOf(path)?["conflict_data"]];
            foreach (var description in conflicts.OfType<byte[]>())
            {
                var markers = folders.SelectMany(folder => FilesNamedIn(description, folder, path));
                touched.UnionWith(markers.Where(marker => before.Top(marker) is null && after.Top(marker) is null));
            }
        }

        return touched;
    }

    /// <summary>Saves files as they are now, unless they have been saved already. The paths are relative to the working copy.</summary>
    public void Keep(IEnumerable<string> paths)
    {
        lock (kept)
        {
            foreach (var path in paths.Where(path => Folders.IsFileOrLink(RelativePath.Under(root, path)) && kept.Add(path)))
            {
                SnapshotSlot.CopyFile(RelativePath.Under(root, path), slot.EditedFile(path));
            }
        }
    }

    public void MarkAsUndo() => File.WriteAllBytes(slot.UndoMark, []);

    public void KeepFile(string file) => Keep([RelativePath.Between(root, file)]);

    /// <summary>Saves the pristine files of rows now, because a cleanup is about to delete them.</summary>
    public void KeepPristines(IEnumerable<Row?> rows) => slot.KeepPristines(root, rows);

    public bool Finish()
    {
        if (possibleChanges == 0)
        {
            return false;
        }

        WorkingCopyDatabase.Copy(root, slot.After);
        var before = RowSet.ReadFrom(slot.Before);
        var after = RowSet.ReadFrom(slot.After);
        var changed = before.Keys.Union(after.Keys).Where(key => !Row.AreAlike(before[key], after[key])).ToList();
        if (changed.TrueForAll(key => key.Table == RowSet.ExternalRecords))
        {
            return false;
        }

        KeepPristines(changed.Where(key => before[key]?.Checksum != after[key]?.Checksum).Select(key => before[key]));
        var touched = TouchedPaths(before, after, [root, slot.EditedFiles]);
        if (touched.FirstOrDefault(notKept.ContainsKey) is { } unsaved)
        {
            throw new IOException(notKept[unsaved].Message, notKept[unsaved]);
        }

        foreach (var path in kept.Except(touched))
        {
            Folders.Delete(slot.EditedFile(path));
        }

        slot.WriteTouched(root, touched);
        return true;
    }

    /// <summary>A file that cannot be read, as when a program holds it, matters only if the update turns out to touch it.</summary>
    private void KeepEditedFiles()
    {
        foreach (var path in EditedFilesIn(root))
        {
            try
            {
                Keep([path]);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                notKept[path] = error;
                Folders.TryDelete(slot.EditedFile(path));
            }
        }
    }

    /// <summary>A tree conflict changes the working copy, though it changes no file.</summary>
    private static bool HasConflicts(string root) =>
        WorkingCopyDatabase.With(root, database => database.Any("SELECT 1 FROM actual_node WHERE conflict_data IS NOT NULL LIMIT 1"));

    private static bool IsTouched(RowSet before, RowSet after, string path) =>
        !Row.HaveSameContent(before.Top(path), after.Top(path)) || !Row.AreEqual(before.ChangeOf(path), after.ChangeOf(path));

    /// <summary>The files in or beside a conflicted item that svn's description of the conflict names.</summary>
    private static IEnumerable<string> FilesNamedIn(byte[] description, string top, string path)
    {
        var words = Encoding.UTF8.GetString(description);
        bool IsNamed(string file) => Regex.IsMatch(words, $"[( ]{Regex.Escape(file)}[ )]");
        bool IsMarker(string file) =>
            file.StartsWith(path + ".", StringComparison.Ordinal) || file.EndsWith(".prej", StringComparison.Ordinal);
        return new[] { path, RelativePath.Parent(path) }
            .Select(folder => RelativePath.Under(top, folder))
            .Where(Directory.Exists)
            .SelectMany(Directory.GetFileSystemEntries)
            .Where(Folders.IsFileOrLink)
            .Select(file => RelativePath.Between(top, file))
            .Where(file => IsMarker(file) && IsNamed(file));
    }

    /// <summary>Like svn, it takes a file with the recorded size and time for unchanged.</summary>
    private static List<string> EditedFilesIn(string root)
    {
        var files = WorkingCopyDatabase.With(root, database =>
            database.Query(
                "SELECT local_relpath, IFNULL(translated_size, -1), IFNULL(last_mod_time, -1) FROM nodes "
                    + "WHERE kind != 'dir' AND presence = 'normal'",
                row => (Path: row.GetString(0), Size: row.GetInt64(1), Time: row.GetInt64(2))
            )
        );
        bool IsEdited((string Path, long Size, long Time) node)
        {
            var file = new FileInfo(RelativePath.Under(root, node.Path));
            if (!file.Exists)
            {
                // To .NET a link to a folder is no file.
                return file.LinkTarget is not null;
            }

            return file.Length != node.Size || WorkingCopyDatabase.TimeOf(file) != node.Time;
        }

        return [.. files.Where(IsEdited).Select(node => node.Path)];
    }
}

using System.Text;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Svn.Properties;

namespace Externals.Svn.History;

/// <summary>
/// Puts back the rows that one run changed, and leaves alone what has been done elsewhere in the working copy since. The files are
/// svn's work: they go into its queue in the same transaction, so that 'svn cleanup' finishes an undo that is killed.
/// </summary>
internal sealed class Restoration
{
    private readonly Subversion svn;
    private readonly string root;
    private readonly SnapshotSlot slot;
    private readonly RowSet before;
    private readonly RowSet after;
    private readonly RowSet present;
    private readonly Dictionary<string, string> touched;
    private readonly LaterChanges later;

    public Restoration(Subversion svn, string root, SnapshotSlot slot)
    {
        this.svn = svn;
        this.root = root;
        this.slot = slot;
        before = RowSet.ReadFrom(slot.Before);
        present = WorkingCopyDatabase.With(root, _ => RowSet.ReadFrom(WorkingCopyDatabase.FileOf(root)));

        // All that has happened since a run was killed counts as part of it.
        var recorded = slot.ReadTouched();
        after = recorded is null ? present : RowSet.ReadFrom(slot.After);
        touched = recorded ?? SvnSnapshot.TouchedPaths(before, present, [root]).ToDictionary(path => path, _ => "");
        later = new LaterChanges(before, after, present, touched.Keys);
    }

    private List<string> AllPaths =>
        [.. touched.Keys.Union(later.Paths).Where(path => !IsLeftAlone(path)).Order(StringComparer.Ordinal)];

    private IEnumerable<RowKey> AllKeys => before.Keys.Union(after.Keys).Union(present.Keys);

    /// <summary>The paths that the run changed, and that somebody has changed again.</summary>
    public List<string> ChangedSince()
    {
        EnsureSameRepository();
        var files = touched.Keys.Where(path => !IsLeftAlone(path) && HasOtherContent(path, touched[path]));
        return [.. later.Paths.Union(files).Select(RelativePath.Shown).Order(StringComparer.Ordinal)];
    }

    /// <summary>The paths where svn would fail half-way, and leave a working copy that it cannot even clean up.</summary>
    public List<string> Obstacles()
    {
        var paths = AllPaths;
        var folders = paths.Union(paths.SelectMany(RelativePath.Ancestors)).Where(path => path.Length > 0);
        return [.. folders.Where(IsReplacedFolder).Union(paths.Where(IsObstructed))];
    }

    public void Apply()
    {
        EnsureSameRepository();
        var keys = AllKeys.Where(IsRestored).ToList();
        var paths = AllPaths;
        var checksums = keys.Select(key => before[key]?.Checksum).OfType<string>().Distinct().ToList();
        var missing = checksums.FindAll(checksum => !File.Exists(SnapshotSlot.PristineIn(root, checksum)));
        EnsurePossible(missing);

        var redo = SvnSnapshot.Before(root);
        redo?.MarkAsUndo();
        redo?.Keep(paths);
        redo?.KeepPristines(keys.Where(key => before[key]?.Checksum != present[key]?.Checksum).Select(key => present[key]));
        missing.ForEach(checksum => SnapshotSlot.CopyFile(slot.Pristine(checksum), SnapshotSlot.PristineIn(root, checksum)));
        WorkingCopyDatabase.With(root, database =>
        {
            database.Execute("PRAGMA foreign_keys = OFF; ATTACH $1 AS old", slot.Before);
            return database.Atomically(() => Write(database, keys, checksums, paths));
        });

        // svn takes a conflict for resolved if it finds the conflict's files missing, so those come first.
        var saved = paths.Where(path => !IsLeftToTheShelf(path) && Folders.IsFileOrLink(slot.EditedFile(path))).ToLookup(IsConflictFile);
        PutBack(saved[true]);
        svn.Local((client, call) => client.Cleanup(root, call));
        PutBack(saved[false]);
        paths.FindAll(path => present.Top(path) is { IsFileExternal: true }).ForEach(RemoveEmptyParents);
    }

    /// <summary>An item of svn's work queue: a list of words, each after its length.</summary>
    private static byte[] WorkItem(params string[] words) =>
        Encoding.UTF8.GetBytes($"({string.Join(' ', words.Select(word => $"{Encoding.UTF8.GetByteCount(word)} {word}"))})");

    private void PutBack(IEnumerable<string> paths)
    {
        foreach (var path in paths)
        {
            SnapshotSlot.CopyFile(slot.EditedFile(path), RelativePath.Under(root, path));
        }
    }

    private bool IsConflictFile(string path) => before.Top(path) is null && after.Top(path) is null && present.Top(path) is null;

    /// <summary>The folders that lead to a file external need not be versioned.</summary>
    private void RemoveEmptyParents(string path)
    {
        var spelled = RelativePath.Between(root, DiskSpelling.OfParents(RelativePath.Under(root, path)));
        var versioned = RelativePath.Ancestors(spelled).FirstOrDefault(folder => before.Top(folder) is { IsFolder: true }, "");
        Folders.DeleteEmpty(RelativePath.Under(root, RelativePath.Parent(spelled)), RelativePath.Under(root, versioned));
    }

    private bool HasOtherContent(string path, string fingerprint)
    {
        var now = SnapshotSlot.FingerprintOf(RelativePath.Under(root, path));
        return now != "" && now != fingerprint && !KnownCopiesOf(path).Select(SnapshotSlot.FingerprintOf).Contains(now);
    }

    /// <summary>A run or an undo that was cut short may leave a file with one of these contents, which is nobody's work.</summary>
    private IEnumerable<string> KnownCopiesOf(string path) =>
        new[] { before.Top(path)?.Checksum, present.Top(path)?.Checksum }
            .OfType<string>()
            .SelectMany(checksum => new[] { slot.Pristine(checksum), SnapshotSlot.PristineIn(root, checksum) })
            .Append(slot.EditedFile(path));

    /// <summary>Rows name their repository by a number, which means something else in another working copy.</summary>
    private void EnsureSameRepository()
    {
        var isAnother = WorkingCopyDatabase.With(root, database =>
        {
            database.Execute("ATTACH $1 AS old", slot.Before);
            return database.Any("SELECT id, root, uuid FROM old.repository EXCEPT SELECT id, root, uuid FROM main.repository");
        });
        if (isAnother)
        {
            throw new ExternalsException(
                ErrorId.NotCheckedOut,
                "Another checkout has taken its place. Undo the run that did that first."
            );
        }
    }

    /// <summary>A file external that the run removed has an entry of its own, or was left on the disk.</summary>
    private bool IsLeftToTheShelf(string path) =>
        before.Top(path) is { IsFileExternal: true }
        && after.Top(path) is not { IsPresent: true, IsFileExternal: true }
        && !slot.IsOfUndo;

    /// <summary>Nothing has taken the place of such a file external.</summary>
    private bool IsLeftAlone(string path) => IsLeftToTheShelf(path) && after.Top(path) is not { IsPresent: true };

    private bool IsRestored(RowKey key)
    {
        if (Row.AreEqual(present[key], before[key]))
        {
            return false;
        }

        var isAsTheRunLeftIt = Row.AreAlike(present[key], after[key]) && !Row.AreEqual(before[key], after[key]);
        return isAsTheRunLeftIt || later.Contains(key);
    }

    private void EnsurePossible(List<string> missingPristines)
    {
        if (!missingPristines.TrueForAll(checksum => File.Exists(slot.Pristine(checksum))))
        {
            throw new ExternalsException(
                ErrorId.RevisionNotFound,
                "The earlier files have been cleaned away, so this change cannot be undone. 'svn update -r' fetches them."
            );
        }

        if (Obstacles() is [var blocked, ..])
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"'{RelativePath.Under(root, blocked)}' is in the way. Move it elsewhere, then run the command again."
            );
        }
    }

    private bool IsReplacedFolder(string path) =>
        present.Top(path) is { IsFolder: true } && Folders.IsFileOrLink(RelativePath.Under(root, path));

    private bool IsFolderOnDisk(string path)
    {
        var place = RelativePath.Under(root, path);
        return Directory.Exists(place) && !Folders.IsFileOrLink(place);
    }

    /// <summary>A folder can take in what is in its place, unless that is another checkout. A file is saved before it is replaced.</summary>
    private bool IsObstructed(string path)
    {
        var place = RelativePath.Under(root, path);
        var isVersioned = present.Top(path) is { IsPresent: true };
        return RowToInstall(path) switch
        {
            { IsFolder: true } => !isVersioned && (Folders.IsFileOrLink(place) || ScmFolder.KindAt(place) is not null),
            { IsFile: true } => IsFolderOnDisk(path) && !WillBeEmptied(path),
            _ => false,
        };
    }

    private bool WillBeEmptied(string folder)
    {
        var everything = new EnumerationOptions { AttributesToSkip = 0, RecurseSubdirectories = true };
        var items = Directory.EnumerateFileSystemEntries(RelativePath.Under(root, folder), "*", everything);
        var paths = items.Select(item => RelativePath.Between(root, item)).Append(folder);
        return paths.All(path => present.Top(path) is { IsPresent: true } row && row.IsFolder == IsFolderOnDisk(path));
    }

    private void Write(WorkingCopyDatabase database, List<RowKey> keys, List<string> checksums, List<string> paths)
    {
        foreach (var checksum in checksums)
        {
            // Triggers count the rows that use it.
            database.Execute(
                "INSERT OR IGNORE INTO main.pristine (checksum, compression, size, refcount, md5_checksum) "
                    + "SELECT checksum, compression, size, 0, md5_checksum FROM old.pristine WHERE checksum = $1",
                checksum
            );
        }

        foreach (var key in keys)
        {
            var depth = key.Table == RowSet.Nodes ? "op_depth" : "0";
            var row = $"wc_id = (SELECT id FROM main.wcroot) AND local_relpath = $1 AND {depth} = $2";
            database.Execute($"DELETE FROM main.{key.Table} WHERE {row}", key.Path, key.Depth);
            database.Execute($"INSERT INTO main.{key.Table} SELECT * FROM old.{key.Table} WHERE {row}", key.Path, key.Depth);
        }

        // As with 'svn relocate', the tokens of the user's locks follow the address.
        database.Execute(
            "UPDATE OR REPLACE main.lock SET repos_id = (SELECT repos_id FROM main.nodes WHERE local_relpath = '') "
                + "WHERE repos_id = $1",
            present.Top("")?["repos_id"]
        );

        // What is in a folder goes before it, and comes after it.
        var work = Enumerable.Reverse(paths).Select(Removal).Concat(paths.Select(Installation));
        foreach (var item in work.OfType<byte[]>())
        {
            database.Execute("INSERT INTO work_queue (work) VALUES ($1)", item);
        }
    }

    private Row? RowToInstall(string path) => IsLeftToTheShelf(path) ? null : before.Top(path);

    private byte[]? Removal(string path)
    {
        var old = RowToInstall(path);
        var isNewConflictFile = IsConflictFile(path) && !Folders.IsFileOrLink(slot.EditedFile(path));
        return present.Top(path) switch
        {
            { IsFolder: true } when old is not { IsFolder: true } => WorkItem("dir-remove", path),

            // A folder of the user's has taken the place of the file, and stays.
            _ when IsFolderOnDisk(path) => null,
            { IsFile: true } when old is not { IsFile: true } => WorkItem("file-remove", path),
            _ => isNewConflictFile ? WorkItem("file-remove", path) : null,
        };
    }

    private byte[]? Installation(string path) =>
        RowToInstall(path) switch
        {
            { IsFolder: true } when path.Length > 0 => WorkItem("dir-install", path),

            // The flags ask for the present time, and for the size and time to be recorded.
            { IsFile: true, Checksum: not null } => WorkItem("file-install", path, "0", "1"),
            _ => null,
        };
}

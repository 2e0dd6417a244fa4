using System.Security.Cryptography;
using System.Text;
using Externals.Model;
using Externals.Platform;
using Externals.Svn.Properties;

namespace Externals.Svn.History;

/// <summary>What the history keeps of one working copy.</summary>
internal sealed class SnapshotSlot(string folder)
{
    /// <summary>A copy of the database from before the change.</summary>
    public string Before => Path.Join(folder, "before.db");

    public string After => Path.Join(folder, "after.db");

    /// <summary>The files that had local edits, as they were before the change.</summary>
    public string EditedFiles => Path.Join(folder, "files");

    /// <summary>Whether the change was an undo, which keeps the file externals that it removes here and on no shelf.</summary>
    public bool IsOfUndo => File.Exists(UndoMark);

    public string UndoMark => Path.Join(folder, "undo");

    /// <summary>It is written last, so a snapshot that was cut short lacks it.</summary>
    private string ListFile => Path.Join(folder, "touched");

    /// <summary>Tells whether a file has changed. It is empty for anything but a file or a link.</summary>
    public static string FingerprintOf(string path)
    {
        var file = new FileInfo(path);
        if (file.LinkTarget is { } target)
        {
            return Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes("link " + target)));
        }

        if (!file.Exists)
        {
            return "";
        }

        using var content = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        return Convert.ToHexString(SHA256.HashData(content));
    }

    /// <summary>Where a working copy has the pristine file of a checksum such as <c>$sha1$ab12…</c>.</summary>
    public static string PristineIn(string root, string checksum) =>
        Path.Join(root, ".svn", "pristine", NameOf(checksum)[..2], NameOf(checksum) + ".svn-base");

    /// <summary>Copies a file, or a link as a link, and makes the folders that it needs.</summary>
    public static void CopyFile(string from, string to)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(to) ?? to);
        if (Folders.IsFileOrLink(to))
        {
            Folders.Delete(to);
        }

        if (new FileInfo(from).LinkTarget is { } target)
        {
            File.CreateSymbolicLink(to, target);
        }
        else
        {
            File.Copy(from, to);
        }
    }

    /// <summary>svn deletes the pristine files that it no longer needs whenever it cleans up.</summary>
    public string Pristine(string checksum) => Path.Join(folder, "pristine", NameOf(checksum));

    public void KeepPristines(string root, IEnumerable<Row?> rows)
    {
        foreach (var checksum in rows.Select(row => row?.Checksum).OfType<string>().Distinct())
        {
            var pristine = PristineIn(root, checksum);
            if (File.Exists(pristine) && !HasSameLength(pristine, Pristine(checksum)))
            {
                CopyFile(pristine, Pristine(checksum));
            }
        }
    }

    /// <summary>Saves the pristine files that the working copy has stopped using since <see cref="Before"/>.</summary>
    public void KeepReplacedPristines(string root)
    {
        var before = RowSet.ReadFrom(Before);
        var present = WorkingCopyDatabase.With(root, _ => RowSet.ReadFrom(WorkingCopyDatabase.FileOf(root)));
        KeepPristines(root, before.Keys.Where(key => before[key]?.Checksum != present[key]?.Checksum).Select(key => before[key]));
    }

    public string EditedFile(string path) => RelativePath.Under(EditedFiles, path);

    /// <summary>The paths whose content the change has touched, each with its fingerprint afterwards; null if it was cut short.</summary>
    public Dictionary<string, string>? ReadTouched() =>
        File.Exists(ListFile)
            ? File.ReadLines(ListFile).Select(line => line.Split(' ', 2)).ToDictionary(fields => fields[^1], fields => fields[0])
            : null;

    public void WriteTouched(string root, IEnumerable<string> paths) =>
        TextFile.Write(ListFile, string.Concat(paths.Select(path => $"{FingerprintOf(RelativePath.Under(root, path))} {path}\n")));

    /// <summary>A copy that a kill cut short has another length.</summary>
    private static bool HasSameLength(string file, string copy) =>
        File.Exists(copy) && new FileInfo(copy).Length == new FileInfo(file).Length;

    private static string NameOf(string checksum) => Path.GetFileName(checksum[(checksum.LastIndexOf('$') + 1)..]);
}

using Externals.Model;
using Externals.Platform;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>
/// Compares the files of a working copy with its database. As for svn, a file with the recorded size and time is unchanged.
/// One of another size is edited, unless svn translates it. Anything else is for svn to judge.
/// </summary>
internal sealed class PlainEdits
{
    private readonly Dictionary<string, Node> unseen;
    private readonly List<string> edited = [];

    private PlainEdits(WorkingCopyDatabase database) =>
        unseen = database
            .Query(
                """
                SELECT local_relpath, kind = 'dir', coalesce(translated_size, -1), coalesce(last_mod_time, -1),
                    coalesce(instr(properties, CAST('svn:eol-style' AS BLOB)) OR instr(properties, CAST('svn:keywords' AS BLOB))
                        OR instr(properties, CAST('svn:special' AS BLOB)), 0)
                FROM nodes WHERE local_relpath <> ''
                """,
                row =>
                    KeyValuePair.Create(
                        row.GetString(0),
                        new Node(row.GetBoolean(1), row.GetInt64(2), row.GetInt64(3), row.GetBoolean(4))
                    )
            )
            .ToDictionary();

    /// <summary>The edited files, in svn's order; null if there may be any other change, or the working copy is not plain.</summary>
    public static IEnumerable<string>? Find(WorkingCopyDatabase database, string repositoryPath, long revision)
    {
        var news = database.Query(
            $"""
            SELECT 1 FROM nodes WHERE op_depth > 0 OR {WorkingCopyNodes.IsUnsettled} OR revision <> $2 OR file_external IS NOT NULL
                OR (local_relpath <> '' AND repos_path <> $1 || local_relpath)
            UNION ALL SELECT 1 FROM actual_node UNION ALL SELECT 1 FROM wc_lock LIMIT 1
            """,
            _ => true,
            repositoryPath.Length == 0 ? "" : repositoryPath + "/",
            revision
        );
        var walk = news.Count == 0 ? new PlainEdits(database) : null;
        return walk is not null && walk.ExplainsAllIn(new DirectoryInfo(database.Root), "") && walk.unseen.Count == 0
            ? walk.edited.InPathOrder(path => path)
            : null;
    }

    private bool ExplainsAllIn(DirectoryInfo folder, string prefix)
    {
        foreach (var entry in folder.EnumerateFileSystemInfos("*", Folders.Everything))
        {
            var path = prefix + entry.Name;
            if (path != ".svn" && !Explains(entry, path))
            {
                return false;
            }
        }

        return true;
    }

    private bool Explains(FileSystemInfo entry, string path)
    {
        if (!unseen.Remove(path, out var node) || Folders.IsLink(entry) || node.IsFolder != entry is DirectoryInfo)
        {
            return false;
        }

        if (entry is not FileInfo file)
        {
            return ExplainsAllIn((DirectoryInfo)entry, path + "/");
        }

        if (file.Length == node.Size)
        {
            return WorkingCopyDatabase.TimeOf(file) == node.Time;
        }

        // A pipe or a device in a file's place has the size 0.
        edited.Add(path);
        return file.Length > 0 && node is { Size: >= 0, IsTranslated: false };
    }

    private sealed record Node(bool IsFolder, long Size, long Time, bool IsTranslated);
}

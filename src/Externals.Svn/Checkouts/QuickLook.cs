using Externals.Checkouts;
using Externals.Definitions;
using Externals.Files;
using Externals.Svn.Properties;
using Externals.Urls;

namespace Externals.Svn.Checkouts;

/// <summary>
/// Answers from a working copy's database where the answer is the plain one, which spares starting svn.
/// Wherever there is anything to report, or any doubt, it gives no answer and svn is asked.
/// </summary>
internal static class QuickLook
{
    /// <summary>The checkout, if the folder is the top of a working copy that is at one revision and, where that is asked, untouched.</summary>
    public static Checkout? Describe(string folder, Look look) => Try(folder, database =>
        {
            var top = database.Query(
                """
                SELECT root, repos_path, revision FROM nodes JOIN repository ON repos_id = repository.id
                WHERE local_relpath = '' AND presence = 'normal' AND NOT EXISTS (SELECT 1 FROM work_queue)
                """,
                row => (Root: row.GetString(0), Path: row.GetString(1), Revision: row.GetInt64(2))
            );
            if (top is not [var (root, path, revision)] || (look != Look.Identity && !IsUntouched(database, path, revision)))
            {
                return null;
            }

            return new Checkout(Presence.Checkout, Scm.Svn)
            {
                Url = SvnUrl.Append(root, path),
                RepositoryRoot = root,
                Revision = Revisions.Text(revision),
                NewestRevision = look.HasFlag(Look.Revisions) ? Revisions.Text(revision) : null,
            };
        });

    /// <summary>True only if no folder of the working copy has the property.</summary>
    public static bool LacksProperty(string folder, string name) => Try(folder, database => database
                .Query(
                    """
                    SELECT 1 FROM nodes WHERE kind = 'dir' AND instr(properties, CAST($1 AS BLOB))
                    UNION ALL SELECT 1 FROM actual_node WHERE instr(properties, CAST($1 AS BLOB))
                    UNION ALL SELECT 1 FROM work_queue LIMIT 1
                    """,
                    _ => true,
                    name
                )
                .Count == 0);

    private static T? Try<T>(string folder, Func<WorkingCopyDatabase, T?> ask)
    {
        try
        {
            return File.Exists(WorkingCopyDatabase.FileOf(folder)) ? WorkingCopyDatabase.With(folder, ask) : default;
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            return default;
        }
    }

    /// <summary>As for svn, a file with the recorded size and time is unchanged.</summary>
    private static bool IsUntouched(WorkingCopyDatabase database, string repositoryPath, long revision)
    {
        var hasNews =
            database
                .Query(
                    """
                    SELECT 1 FROM nodes WHERE op_depth > 0 OR presence <> 'normal' OR revision <> $2 OR file_external IS NOT NULL
                        OR (local_relpath <> '' AND repos_path <> $1 || local_relpath)
                    UNION ALL SELECT 1 FROM actual_node UNION ALL SELECT 1 FROM wc_lock LIMIT 1
                    """,
                    _ => true,
                    repositoryPath.Length == 0 ? "" : repositoryPath + "/",
                    revision
                )
                .Count > 0;
        if (hasNews)
        {
            return false;
        }

        var unseen = database
            .Query(
                "SELECT local_relpath, kind = 'dir', coalesce(translated_size, -1), coalesce(last_mod_time, -1) FROM nodes WHERE local_relpath <> ''",
                row => KeyValuePair.Create(row.GetString(0), new Node(row.GetBoolean(1), row.GetInt64(2), row.GetInt64(3)))
            )
            .ToDictionary();
        return Matches(new DirectoryInfo(database.Root), "", unseen) && unseen.Count == 0;
    }

    private static bool Matches(DirectoryInfo folder, string prefix, Dictionary<string, Node> unseen) =>
        folder
            .EnumerateFileSystemInfos("*", Folders.Everything)
            .Where(entry => prefix.Length > 0 || entry.Name != ".svn")
            .All(entry =>
                unseen.Remove(prefix + entry.Name, out var node)
                && !entry.Attributes.HasFlag(FileAttributes.ReparsePoint)
                && (
                    entry is FileInfo file
                        ? node == new Node(false, file.Length, WorkingCopyDatabase.TimeOf(file))
                        : node.IsFolder && Matches((DirectoryInfo)entry, $"{prefix}{entry.Name}/", unseen)
                )
            );

    private sealed record Node(bool IsFolder, long Size, long Time);
}

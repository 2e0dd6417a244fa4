using Externals.Model;
using Externals.Svn.FileExternals;
using Microsoft.Data.Sqlite;

namespace Externals.Svn.Properties;

/// <summary>Where in a repository a node of a working copy is from.</summary>
internal sealed record NodeOrigin(string RepositoryRoot, string Uuid, string Url, long Revision)
{
    /// <summary>From a row that starts with the root, the UUID, the path and the revision.</summary>
    public static NodeOrigin From(SqliteDataReader row) =>
        new(row.GetString(0), row.GetString(1), UrlPaths.Append(row.GetString(0), row.GetString(2)), row.GetInt64(3));
}

/// <summary>Reads what a working copy records about its files and folders. Paths are absolute.</summary>
internal static class WorkingCopyNodes
{
    /// <summary>True of a node for which an update to the revision that it is at may still do something.</summary>
    public const string IsUnsettled = """
        (presence <> 'normal' OR (kind = 'dir' AND depth <> 'infinity') OR repos_path IN (SELECT repos_relpath FROM lock))
        """;

    private const string AtPath = "wc_id = (SELECT id FROM wcroot) AND local_relpath = $1";
    private const string InFolder = "($1 = '' OR local_relpath = $1 OR substr(local_relpath, 1, length($1) + 1) = $1 || '/')";

    /// <summary>From the innermost to the top of the working copy.</summary>
    public static IEnumerable<string> FoldersAbove(this WorkingCopyDatabase database, string path) =>
        RelativePath.Ancestors(database.Relative(path)).Append("").Select(folder => RelativePath.Under(database.Root, folder));

    /// <summary>Null for a path that has not come from the repository.</summary>
    public static NodeOrigin? OriginOf(this WorkingCopyDatabase database, string path) =>
        database
            .Query(
                $"""
                SELECT root, uuid, repos_path, revision FROM nodes JOIN repository ON repos_id = repository.id
                WHERE {AtPath} AND op_depth = 0 AND presence IN ('normal', 'incomplete')
                """,
                NodeOrigin.From,
                database.Relative(path)
            )
            .FirstOrDefault();

    /// <summary>Whether the path is an item of the working copy's own, which a file external is not.</summary>
    public static bool IsVersioned(this WorkingCopyDatabase database, string path) =>
        database.HasNode(path, $"presence IN ('normal', 'incomplete') AND NOT {FileExternalNodes.IsFileExternal}");

    /// <summary>Whether the path is to be added, deleted or replaced by the next commit.</summary>
    public static bool IsScheduled(this WorkingCopyDatabase database, string path) => database.HasNode(path, "op_depth > 0");

    /// <summary>Whether the next update will ask the server for the path, which its folder is noted to lack.</summary>
    public static bool IsAwaited(this WorkingCopyDatabase database, string path) => database.HasNode(path, "presence = 'not-present'");

    /// <summary>The revision in which the path is noted not to exist, as after its deletion was committed.</summary>
    public static long? AbsentAt(this WorkingCopyDatabase database, string path) =>
        database
            .Query<long?>(
                $"SELECT revision FROM nodes WHERE {AtPath} AND op_depth = 0 AND presence = 'not-present' AND file_external IS NULL",
                row => row.IsDBNull(0) ? null : row.GetInt64(0),
                database.Relative(path)
            )
            .FirstOrDefault();

    /// <summary>Whether the user or the server keeps the path out of the working copy.</summary>
    public static bool IsExcluded(this WorkingCopyDatabase database, string path) =>
        database.HasNode(path, "presence IN ('excluded', 'server-excluded')");

    /// <summary>The working copy's own files at or below a path, relative to its top.</summary>
    public static List<string> VersionedFilesIn(this WorkingCopyDatabase database, string path) =>
        database.Query(
            $"""
            SELECT local_relpath FROM nodes_current nodes
            WHERE kind <> 'dir' AND presence = 'normal' AND {InFolder} AND NOT {FileExternalNodes.IsFileExternal}
            """,
            row => row.GetString(0),
            database.Relative(path)
        );

    /// <summary>Whether a folder was checked out with a depth of less than infinity.</summary>
    public static bool IsShallow(this WorkingCopyDatabase database, string folder) =>
        database.HasNode(folder, "op_depth = 0 AND depth IN ('empty', 'files', 'immediates')");

    /// <summary>svn's status leaves out the nodes that are absent, such as one whose deletion was the last commit.</summary>
    public static (long Oldest, long Newest) RevisionRange(this WorkingCopyDatabase database, string folder) =>
        database.Query(
            $"""
            SELECT coalesce(min(revision), -1), coalesce(max(revision), -1) FROM nodes
            WHERE op_depth = 0 AND file_external IS NULL AND presence IN ('normal', 'incomplete', 'not-present') AND {InFolder}
            """,
            row => (row.GetInt64(0), row.GetInt64(1)),
            database.Relative(folder)
        )[0];

    /// <summary>Whether a folder is at full depth, with nothing absent, locked or in conflict, and no svn at work in it.</summary>
    public static bool IsPlain(this WorkingCopyDatabase database, string folder) =>
        !database.Any(
            $"""
            SELECT 1 FROM nodes WHERE op_depth = 0 AND file_external IS NULL AND {IsUnsettled} AND {InFolder}
            UNION ALL SELECT 1 FROM wc_lock UNION ALL SELECT 1 FROM work_queue LIMIT 1
            """,
            database.Relative(folder)
        )
        && database.ConflictsIn(folder).Count == 0;

    /// <summary>The paths with a conflict of any kind, but for the file externals.</summary>
    public static List<string> ConflictsIn(this WorkingCopyDatabase database, string folder) =>
        database.Query(
            $"""
            SELECT local_relpath FROM actual_node WHERE conflict_data IS NOT NULL AND {InFolder}
                AND NOT EXISTS (SELECT 1 FROM nodes
                    WHERE wc_id = actual_node.wc_id AND local_relpath = actual_node.local_relpath AND file_external IS NOT NULL)
            ORDER BY local_relpath
            """,
            row => RelativePath.Under(database.Root, row.GetString(0)),
            database.Relative(folder)
        );

    /// <summary>The files that svn keeps read-only until they are locked.</summary>
    public static List<string> FilesThatNeedLocks(this WorkingCopyDatabase database) =>
        database.Query(
            "SELECT local_relpath FROM nodes WHERE kind = 'file' AND instr(properties, CAST('svn:needs-lock' AS BLOB))",
            row => RelativePath.Under(database.Root, row.GetString(0))
        );

    private static bool HasNode(this WorkingCopyDatabase database, string path, string condition) =>
        database.Any($"SELECT 1 FROM nodes WHERE {AtPath} AND {condition}", database.Relative(path));
}

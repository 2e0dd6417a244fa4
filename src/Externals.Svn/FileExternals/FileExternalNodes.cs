using Externals.Model;
using Externals.Svn.Properties;

namespace Externals.Svn.FileExternals;

/// <summary>A file external as the working copy that holds it has it on record.</summary>
internal sealed record FileExternalNode(NodeOrigin Origin, string Checksum, long Size, long Time)
{
    public long LastChangedRevision { get; init; }

    /// <summary>Whether svn changes its line ends or keywords, so that it differs from its pristine copy.</summary>
    public bool IsTranslated { get; init; }

    public bool HasChangedProperties { get; init; }

    public bool IsConflicted { get; init; }

    /// <summary>It has no lock that may have been broken, and svn takes it for an external.</summary>
    public bool IsPlain { get; init; }
}

/// <summary>The rows of file externals, which are nodes of the working copy that defines them.</summary>
internal static class FileExternalNodes
{
    // 'svn update' and 'svn switch' of a file external drop its mark. That leaves a file that is on record as an external,
    // and switched: its URL is not its folder's followed by its name.
    private const string HasLostMark = """
        (nodes.op_depth = 0 AND nodes.kind = 'file' AND nodes.file_external IS NULL
            AND nodes.local_relpath IN (SELECT local_relpath FROM externals WHERE kind = 'file')
            AND NOT EXISTS (SELECT 1 FROM nodes parent
                WHERE parent.wc_id = nodes.wc_id AND parent.local_relpath = nodes.parent_relpath AND parent.op_depth = 0
                    AND nodes.repos_path = ltrim(parent.repos_path || '/'
                        || ltrim(substr(nodes.local_relpath, length(nodes.parent_relpath) + 1), '/'), '/')))
        """;

    public const string IsFileExternal = $"(nodes.file_external IS NOT NULL OR {HasLostMark})";

    public static FileExternalNode? ReadFileExternal(this WorkingCopyDatabase database, string file) =>
        database
            .Query(
                $"""
                SELECT root, uuid, repos_path, revision, checksum, coalesce(translated_size, -1), coalesce(last_mod_time, -1),
                    coalesce(changed_revision, -1),
                    coalesce(instr(nodes.properties, CAST('svn:eol-style' AS BLOB))
                        OR instr(nodes.properties, CAST('svn:keywords' AS BLOB)), 0),
                    actual_node.properties IS NOT NULL, conflict_data IS NOT NULL,
                    file_external IS NOT NULL AND repos_path NOT IN (SELECT repos_relpath FROM lock)
                FROM nodes JOIN repository ON repos_id = repository.id LEFT JOIN actual_node USING (wc_id, local_relpath)
                WHERE wc_id = (SELECT id FROM wcroot) AND local_relpath = $1 AND op_depth = 0 AND presence = 'normal'
                    AND {IsFileExternal}
                """,
                row => new FileExternalNode(NodeOrigin.From(row), row.GetString(4), row.GetInt64(5), row.GetInt64(6))
                {
                    LastChangedRevision = row.GetInt64(7),
                    IsTranslated = row.GetBoolean(8),
                    HasChangedProperties = row.GetBoolean(9),
                    IsConflicted = row.GetBoolean(10),
                    IsPlain = row.GetBoolean(11),
                },
                database.Relative(file)
            )
            .FirstOrDefault();

    /// <summary>The file externals in and below a folder.</summary>
    public static List<string> FileExternalsIn(this WorkingCopyDatabase database, string folder) =>
        [
            .. database
                .ReadExternals()
                .Where(record => record.IsFile && !RelativePath.LeadsOutside(RelativePath.Between(folder, record.Path)))
                .Select(record => record.Path),
        ];

    /// <summary>
    /// Records that there is no file yet, since 'svn switch' fetches only to a path that the working copy has heard of.
    /// </summary>
    public static void ReserveFileExternal(this WorkingCopyDatabase database, string file, NodeOrigin origin)
    {
        var path = database.Relative(file);
        database.Execute(
            """
            INSERT OR IGNORE INTO nodes
                (wc_id, local_relpath, op_depth, parent_relpath, repos_id, repos_path, revision, presence, kind, file_external)
            VALUES ((SELECT id FROM wcroot), $1, 0, $2, (SELECT id FROM repository WHERE root = $3), $4, $5, 'not-present', 'file', 1)
            """,
            path,
            RelativePath.Parent(path),
            origin.RepositoryRoot,
            UrlPaths.PathBelow(origin.RepositoryRoot, origin.Url),
            origin.Revision
        );
    }

    public static void MarkFileExternal(this WorkingCopyDatabase database, string file) =>
        database.Execute(
            """
            UPDATE nodes SET file_external = 1
            WHERE wc_id = (SELECT id FROM wcroot) AND local_relpath = $1 AND op_depth = 0 AND presence = 'normal'
            """,
            database.Relative(file)
        );

    public static void RestoreLostMarks(this WorkingCopyDatabase database) =>
        database.Execute($"UPDATE nodes SET file_external = 1 WHERE {HasLostMark}");

    /// <summary>
    /// Makes the file, if it is still there, an unversioned one. As svn does, it notes that the folder lacks an item of this name,
    /// so that an update brings one for which the external was in the way.
    /// </summary>
    public static void RemoveFileExternal(this WorkingCopyDatabase database, string file)
    {
        var path = database.Relative(file);
        var removed = database.Execute(
            $"DELETE FROM nodes WHERE wc_id = (SELECT id FROM wcroot) AND local_relpath = $1 AND {IsFileExternal}",
            path
        );
        if (removed == 0)
        {
            return;
        }

        database.Execute(
            """
            DELETE FROM actual_node WHERE local_relpath = $1;
            INSERT INTO nodes (wc_id, local_relpath, op_depth, parent_relpath, repos_id, repos_path, revision, presence, kind)
            SELECT wc_id, $1, 0, $2, repos_id, ltrim(repos_path || '/' || $3, '/'), revision, 'not-present', 'file' FROM nodes
            WHERE wc_id = (SELECT id FROM wcroot) AND local_relpath = $2 AND op_depth = 0 AND presence IN ('normal', 'incomplete')
            """,
            path,
            RelativePath.Parent(path),
            RelativePath.LastSegment(path)
        );
    }
}

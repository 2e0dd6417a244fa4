using Externals.Model;
using Externals.Svn.FileExternals;

namespace Externals.Svn.Properties;

/// <summary>
/// What a working copy has on record about one external. Paths are absolute; the revisions are null unless they are numbers.
/// </summary>
internal sealed record ExternalRecord(string Path, string DefiningFolder, string Url, string? Revision, string? Peg)
{
    public bool IsFile { get; init; }

    public static ExternalRecord Of(string path, string definingFolder, string url, string? revision, string? peg) =>
        new(
            path,
            definingFolder,
            RepositoryUrl.WithoutPassword(url),
            Revisions.Number(revision) is null ? null : revision,
            Revisions.Number(peg) is null ? null : peg
        );
}

/// <summary>
/// The rows from which plain <c>svn status</c>, <c>svn update</c> and <c>svn commit --include-externals</c> know the externals.
/// </summary>
internal static class ExternalRecords
{
    public static List<ExternalRecord> ReadExternals(this WorkingCopyDatabase database) =>
        database.Query(
            """
            SELECT local_relpath, def_local_relpath, root, def_repos_relpath, def_revision, def_operational_revision, kind
            FROM externals JOIN repository ON repos_id = repository.id
            """,
            row => new ExternalRecord(
                RelativePath.Under(database.Root, row.GetString(0)),
                RelativePath.Under(database.Root, row.GetString(1)),
                UrlPaths.Append(row.GetString(2), row.GetString(3)),
                row.IsDBNull(4) ? null : row.GetString(4),
                row.IsDBNull(5) ? null : row.GetString(5)
            )
            {
                IsFile = row.GetString(6) == "file",
            }
        );

    /// <summary>Writes the record with the repository and URL of <paramref name="source"/>, which is what is checked out.</summary>
    public static void WriteExternal(this WorkingCopyDatabase database, ExternalRecord record, NodeOrigin source)
    {
        if (!record.IsFile)
        {
            // A folder may have replaced a file external, whose row would make svn take the folder for part of this working copy.
            database.RemoveFileExternal(record.Path);
        }

        var path = database.Relative(record.Path);
        database.Execute(
            """
            INSERT OR IGNORE INTO repository (root, uuid) VALUES ($3, $4);
            INSERT OR REPLACE INTO externals
                (wc_id, local_relpath, parent_relpath, repos_id, presence, kind, def_local_relpath, def_repos_relpath,
                    def_revision, def_operational_revision)
            VALUES ((SELECT id FROM wcroot), $1, $2, (SELECT id FROM repository WHERE root = $3), 'normal', $5, $6, $7, $8, $9)
            """,
            path,
            RelativePath.Parent(path),
            source.RepositoryRoot,
            source.Uuid,
            record.IsFile ? "file" : "dir",
            database.Relative(record.DefiningFolder),
            UrlPaths.PathBelow(source.RepositoryRoot, source.Url),
            record.Revision,
            record.Peg
        );
    }

    /// <summary>Puts an external on record as defined by another folder.</summary>
    public static void ReassignExternal(this WorkingCopyDatabase database, string path, string definingFolder) =>
        database.Execute(
            "UPDATE externals SET def_local_relpath = $2 WHERE local_relpath = $1",
            database.Relative(path),
            database.Relative(definingFolder)
        );

    /// <summary>A file external's file, if it is still there, becomes an unversioned one.</summary>
    public static void ForgetExternal(this WorkingCopyDatabase database, string path)
    {
        database.RemoveFileExternal(path);
        database.Execute("DELETE FROM externals WHERE local_relpath = $1", database.Relative(path));
    }
}

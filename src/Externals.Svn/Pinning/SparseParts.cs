using Externals.Model;
using Externals.Svn.Properties;

namespace Externals.Svn.Pinning;

/// <summary>What a working copy leaves out on purpose. It comes from the database, because svn's status shows none of it.</summary>
internal sealed class SparseParts
{
    private readonly HashSet<string> shallow = [];
    private readonly HashSet<string> excluded = [];
    private readonly HashSet<string> absent = [];

    public bool IsSparse => shallow.Count + excluded.Count > 0;

    /// <summary>Of the part of a working copy in and below a folder, with paths relative to that folder.</summary>
    public static SparseParts Of(string folder) =>
        WorkingCopyDatabase.With(folder, database =>
        {
            var nodes = database.Query(
                """
                SELECT local_relpath, presence FROM nodes
                WHERE op_depth = 0 AND file_external IS NULL
                    AND (presence IN ('excluded', 'server-excluded', 'not-present') OR (kind = 'dir' AND depth <> 'infinity'))
                    AND ($1 = '' OR local_relpath = $1 OR substr(local_relpath, 1, length($1) + 1) = $1 || '/')
                """,
                row => (Path: RelativePath.Under(database.Root, row.GetString(0)), Presence: row.GetString(1)),
                database.Relative(folder)
            );
            var parts = new SparseParts();
            foreach (var (path, presence) in nodes)
            {
                var set = presence switch
                {
                    "excluded" or "server-excluded" => parts.excluded,
                    "not-present" => parts.absent,
                    _ => parts.shallow,
                };
                set.Add(RelativePath.Between(folder, path));
            }

            return parts;
        });

    /// <summary>Whether an item is lacking, in a folder that is there, by the user's choice and not because of a revision.</summary>
    public bool Explains(string path) =>
        excluded.Contains(path) || (shallow.Contains(RelativePath.Parent(path)) && !absent.Contains(path));
}

using Externals.Model;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>
/// Answers from a working copy's database where the answer is the plain one, which spares starting svn.
/// Wherever there is more to report than edited files, or any doubt, it gives no answer and svn is asked.
/// </summary>
internal static class QuickLook
{
    // Some 5,000 files.
    private const int LargestDatabase = 2 * 1024 * 1024;

    /// <summary>Whether starting svn costs little beside a walk through the files, which a doubt would make svn repeat.</summary>
    public static bool IsLarge(string folder) =>
        new FileInfo(WorkingCopyDatabase.FileOf(folder)) is { Exists: true, Length: > LargestDatabase };

    /// <summary>
    /// The checkout, if the folder is the top of a working copy and, where changes are asked for, at one revision with nothing but
    /// plain edits.
    /// </summary>
    public static Checkout? Describe(string folder, CheckoutDetails details) => Try(folder, database =>
        {
            var top = database.Query(
                """
                SELECT root, repos_path, revision FROM nodes JOIN repository ON repos_id = repository.id
                WHERE local_relpath = '' AND presence = 'normal' AND NOT EXISTS (SELECT 1 FROM work_queue)
                """,
                row => (Root: row.GetString(0), Path: row.GetString(1), Revision: row.GetInt64(2))
            );
            if (
                top is not [var (root, path, revision)]
                || (details == CheckoutDetails.Identity ? [] : PlainEdits.Find(database, path, revision)) is not { } edited
            )
            {
                return null;
            }

            return new Checkout(Presence.Checkout, Scm.Svn)
            {
                Url = UrlPaths.Append(root, path),
                Revision = Revisions.Text(revision),
                Details = new SvnCheckout(root, details.HasFlag(CheckoutDetails.Revisions) ? Revisions.Text(revision) : null),
                Changes = [.. edited.Select(file => new FileChange(file, ChangeKind.Modified))],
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
        catch (Exception error) when (ExternalsException.IsExpected(error) && error is not ExternalsException { Id: ErrorId.Locked })
        {
            // svn is asked instead, but not about a database that is held: it would only wait for that a second time.
            return default;
        }
    }
}

using System.Security.Cryptography;
using Externals.Checkouts;
using Externals.Definitions;
using Externals.Files;
using Externals.Svn.Client;
using Externals.Urls;

namespace Externals.Svn.Properties;

/// <summary>
/// Externals that are single files. Such a file is a node of the working copy that defines it, and svn has no command that fetches
/// just one; so svn checks the file out into a scratch working copy, and its node is carried over from there.
/// </summary>
internal sealed class FileExternals(Subversion svn)
{
    private const string Sha1Prefix = "$sha1$";

    /// <summary>Read from the database, because svn's own status does not see a file external in an unversioned folder.</summary>
    public static Checkout Observe(string file, string definingFolder) =>
        WorkingCopyDatabase
            .With(definingFolder, database => database.Query(
                    """
                    SELECT root, repos_path, revision, checksum, translated_size, last_mod_time,
                        EXISTS (SELECT 1 FROM actual_node a WHERE a.local_relpath = $1 AND a.properties IS NOT NULL),
                        EXISTS (SELECT 1 FROM actual_node a WHERE a.local_relpath = $1 AND a.conflict_data IS NOT NULL)
                    FROM nodes JOIN repository ON repos_id = repository.id
                    WHERE local_relpath = $1 AND op_depth = 0 AND file_external IS NOT NULL AND presence = 'normal'
                    """,
                    row =>
                    {
                        var info = new FileInfo(file);
                        var isUntouched =
                            !row.IsDBNull(4)
                            && !row.IsDBNull(5)
                            && row.GetInt64(4) == info.Length
                            && row.GetInt64(5) == WorkingCopyDatabase.TimeOf(info);
                        var isModified = row.GetBoolean(6) || (info.Exists && !isUntouched && Checksum(file) != row.GetString(3));
                        return new Checkout(Presence.Checkout, Scm.Svn)
                        {
                            IsFile = true,
                            RepositoryRoot = row.GetString(0),
                            Url = SvnUrl.Append(row.GetString(0), row.GetString(1)),
                            Revision = Revisions.Text(row.GetInt64(2)),
                            Changes =
                                row.GetBoolean(7) ? [new FileChange("", ChangeKind.Conflicted)]
                                : isModified ? [new FileChange("", ChangeKind.Modified)]
                                : [],
                        };
                    },
                    database.Relative(file)
                ))
            .FirstOrDefault()
        ?? new Checkout(Presence.Files);

    /// <summary>Puts the file in its place, over an earlier version that the caller knows to be unchanged. Returns its revision.</summary>
    public long Fetch(Wanted wanted, SvnInfo source, IReadOnlyList<string> options)
    {
        var holder = svn.Local((client, call) => client.Info([wanted.PropertyFolder!], call)).Single();
        if (holder.Uuid != source.Uuid)
        {
            throw new ExternalsException(
                ErrorId.NotSupported,
                $"{source.Url} is a file of another repository, which Subversion cannot check out. Name its folder instead."
            );
        }

        if (
            WorkingCopyDatabase.RootAbove(Path.GetDirectoryName(wanted.Folder)) != WorkingCopyDatabase.RootAbove(wanted.PropertyFolder)
        )
        {
            throw new ExternalsException(
                ErrorId.NotSupported,
                "A file external cannot lie inside another external. Choose another path."
            );
        }

        using var scratch = new ScratchFolder();
        var (folder, revision) = (scratch["copy"], Revisions.Text(source.Revision));
        var name = SvnUrl.PathBelow(SvnUrl.Parent(source.Url), source.Url)!;
        svn.Remote(
            wanted.Url!,
            (client, call) => client.Checkout(new SvnLocation(SvnUrl.Parent(source.Url), revision), folder, SvnDepth.Empty, call),
            options
        );
        svn.Remote(wanted.Url!, (client, call) => client.Update(Path.Join(folder, name), revision, call), options);
        var url = SvnUrl.Append(
            holder.RepositoryRoot,
            SvnUrl.PathBelow(source.RepositoryRoot, wanted.Url!) ?? SvnUrl.PathBelow(source.RepositoryRoot, source.Url)!
        );
        var record = ExternalRecord.Of(wanted.Folder, wanted.PropertyFolder!, url, wanted.Revision, wanted.Peg) with { IsFile = true };
        WorkingCopyDatabase.With(wanted.PropertyFolder!, database => CarryOver(database, folder, name, record, holder));
        return source.Revision;
    }

    private static bool CarryOver(WorkingCopyDatabase database, string scratch, string name, ExternalRecord record, SvnInfo holder)
    {
        var path = database.Relative(record.Path);
        if (
            database
                .Query(
                    "SELECT 1 FROM nodes WHERE local_relpath = $1 AND file_external IS NULL AND presence <> 'not-present'",
                    _ => true,
                    path
                )
                .Count > 0
        )
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                "A file external cannot take the place of a versioned item. Choose another path."
            );
        }

        foreach (var pristine in Directory.EnumerateFiles(Path.Join(scratch, ".svn", "pristine"), "*", SearchOption.AllDirectories))
        {
            var copy = Path.Join(database.Root, Path.GetRelativePath(scratch, pristine));
            if (!File.Exists(copy))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
                Place(pristine, copy);
            }
        }

        database.Execute("ATTACH DATABASE $1 AS scratch", WorkingCopyDatabase.FileOf(scratch));
        return database.Atomically(() =>
        {
            database.WriteExternal(record, holder);
            database.Execute(
                """
                DELETE FROM main.nodes WHERE local_relpath = $1;
                DELETE FROM main.actual_node WHERE local_relpath = $1;
                INSERT OR IGNORE INTO main.pristine (checksum, compression, size, refcount, md5_checksum)
                    SELECT checksum, compression, size, 0, md5_checksum FROM scratch.pristine;
                INSERT INTO main.nodes (wc_id, local_relpath, op_depth, parent_relpath, repos_id, repos_path, revision, presence, kind, properties,
                        checksum, changed_revision, changed_date, changed_author, translated_size, last_mod_time, file_external)
                    SELECT e.wc_id, $1, 0, e.parent_relpath, e.repos_id, n.repos_path, n.revision, n.presence, n.kind, n.properties,
                        n.checksum, n.changed_revision, n.changed_date, n.changed_author, n.translated_size, n.last_mod_time, 1
                    FROM scratch.nodes n, main.externals e WHERE n.local_relpath = $2 AND e.local_relpath = $1
                """,
                path,
                name
            );
            Place(Path.Join(scratch, name), record.Path);
        });
    }

    /// <summary>The scratch folder may be on another disk, from which a move is a copy that a kill could cut short.</summary>
    private static void Place(string from, string to)
    {
        var (beside, file) = (Transient.Beside(to), new FileInfo(from));
        if (file.LinkTarget is { } target)
        {
            File.CreateSymbolicLink(beside, target);
            File.Delete(to);
        }
        else
        {
            file.CopyTo(beside);
        }

        Folders.Move(beside, to);
    }

#pragma warning disable CA5350 // Subversion names its pristine copies by SHA-1.
    private static string Checksum(string file)
    {
        using var stream = File.OpenRead(file);
        return Sha1Prefix + Convert.ToHexString(SHA1.HashData(stream)).ToLowerInvariant();
    }
#pragma warning restore CA5350
}

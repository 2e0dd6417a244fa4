using System.Collections.Concurrent;
using System.Diagnostics;
using Externals.Model;
using Microsoft.Data.Sqlite;

namespace Externals.Svn.Properties;

/// <summary>
/// A working copy's <c>wc.db</c>. svn knows an external only from a row there, and writes those rows only while it fetches every
/// external itself: one after the other, to HEAD, and round any cycle. Having fetched them, the module must write the rows.
/// </summary>
internal sealed class WorkingCopyDatabase : IDisposable
{
    // As long as svn waits for the database.
    private const int PatienceSeconds = 10;

    /// <summary>When a wait for each database last came to nothing. The steps of a command that follow it do not wait again.</summary>
    private static readonly ConcurrentDictionary<string, long> GivenUp = new(StringComparer.Ordinal);

    private readonly SqliteConnection connection;

    private WorkingCopyDatabase(string root)
    {
        Root = root;
        connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = FileOf(root),
                Mode = SqliteOpenMode.ReadWrite,
                Pooling = false,
                DefaultTimeout = PatienceSeconds,
            }.ToString()
        );
    }

    public string Root { get; }

    public static string FileOf(string root) => Path.Join(root, ".svn", "wc.db");

    /// <summary>A file's time as the database records it.</summary>
    public static long TimeOf(FileInfo file) => (file.LastWriteTimeUtc - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;

    /// <summary>The top of the working copy that holds a folder; null if none does.</summary>
    public static string? RootAbove(string? folder)
    {
        while (folder is not null && !File.Exists(FileOf(folder)))
        {
            folder = Path.GetDirectoryName(folder);
        }

        return folder;
    }

    public static string RootOf(string path) =>
        RootAbove(path) ?? throw new ExternalsException(ErrorId.NotCheckedOut, $"'{path}' is in no Subversion working copy.");

    /// <summary>
    /// Opens the database of the working copy that holds <paramref name="folder"/>, if its format is one whose tables are known.
    /// </summary>
    public static T With<T>(string folder, Func<WorkingCopyDatabase, T> use)
    {
        var root = RootOf(folder);
        try
        {
            using var database = new WorkingCopyDatabase(root);
            database.connection.Open();
            database.WaitUntilReadable();
            database.EnsureKnownFormat();
            return use(database);
        }
        catch (SqliteException error) when (error.SqliteErrorCode == SQLitePCL.raw.SQLITE_BUSY)
        {
            throw Busy(root);
        }
        catch (SqliteException error)
        {
            throw new ExternalsException(
                ErrorId.FileAccessFailed,
                $"'{FileOf(root)}': {error.Message} Run 'svn cleanup' there, then run the command again.",
                error
            );
        }
    }

    public static void Write(string folder, Action<WorkingCopyDatabase> change) =>
        With(folder, database => database.Atomically(() => change(database)));

    /// <summary>Writes the database, as it is at one moment, to a new file.</summary>
    public static void Copy(string folder, string destination) => With(folder, database =>
        {
            var settings = new SqliteConnectionStringBuilder { DataSource = destination, Pooling = false };
            using var copy = new SqliteConnection(settings.ToString());
            copy.Open();
            SQLitePCL.raw.sqlite3_exec(copy.Handle, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF");
            database.connection.BackupDatabase(copy);
            return true;
        });

    public string Relative(string path) => RelativePath.Between(Root, path);

    /// <summary>Runs statements whose parameters are written <c>$1</c>, <c>$2</c> and so on.</summary>
    public int Execute(string sql, params object?[] values)
    {
        using var command = Prepare(sql, values);
        return command.ExecuteNonQuery();
    }

    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        using var command = Prepare(sql, values);
        using var reader = command.ExecuteReader();
        var rows = new List<T>();
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    public bool Any(string sql, params object?[] values) => Query(sql, _ => true, values).Count > 0;

    /// <summary>
    /// Makes a change under svn's own lock on the whole working copy, which is a row of this database. The lock is taken and released
    /// in the change's transaction, so a kill cannot leave it behind. Closing the database undoes what an exception left open.
    /// </summary>
    public bool Atomically(Action change)
    {
        Execute("BEGIN IMMEDIATE");
        if (Any("SELECT 1 FROM wc_lock UNION ALL SELECT 1 FROM work_queue LIMIT 1"))
        {
            throw new ExternalsException(
                ErrorId.Locked,
                $"The working copy '{Root}' is locked. If no other Subversion client is at work there, run 'svn cleanup' in it."
            );
        }

        Execute("INSERT INTO wc_lock (wc_id, local_dir_relpath, locked_levels) SELECT id, '', -1 FROM wcroot");
        change();
        Execute("DELETE FROM wc_lock; COMMIT");
        return true;
    }

    public void Dispose() => connection.Dispose();

    private static ExternalsException Busy(string root) =>
        new(ErrorId.Locked, $"Another program holds '{FileOf(root)}'. Run the command again when it has finished.");

    private void EnsureKnownFormat()
    {
        // 31 is the format of Subversion 1.8 to 1.14, and 32 that of 1.15.
        var format = Query("PRAGMA user_version", row => row.GetInt32(0))[0];
        if (format is not (31 or 32))
        {
            throw new ExternalsException(
                ErrorId.NotSupported,
                $"The working copy '{Root}' has the unknown format {format}. "
                    + "Run 'svn upgrade' there if it is old, or else use svn itself."
            );
        }
    }

    private void WaitUntilReadable()
    {
        var clock = Stopwatch.StartNew();
        while (SQLitePCL.raw.sqlite3_exec(connection.Handle, "PRAGMA user_version") == SQLitePCL.raw.SQLITE_BUSY)
        {
            var hasJustFailed =
                GivenUp.TryGetValue(Root, out var then) && Stopwatch.GetElapsedTime(then).TotalSeconds < PatienceSeconds;
            if (hasJustFailed)
            {
                throw Busy(Root);
            }

            if (clock.Elapsed.TotalSeconds > PatienceSeconds)
            {
                GivenUp[Root] = Stopwatch.GetTimestamp();
                throw Busy(Root);
            }

            Thread.Sleep(10);
        }

        GivenUp.TryRemove(Root, out _);
    }

    private SqliteCommand Prepare(string sql, object?[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(values.Select((value, index) => new SqliteParameter($"${index + 1}", value ?? DBNull.Value)));
        return command;
    }
}

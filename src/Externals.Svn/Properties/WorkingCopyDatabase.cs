using Externals.Files;
using Microsoft.Data.Sqlite;

namespace Externals.Svn.Properties;

/// <summary>
/// A working copy's <c>wc.db</c>. svn knows an external only from a row there, and writes those rows only while it fetches every
/// external itself: one after the other, to HEAD, and round any cycle. Having fetched them, the module must write the rows.
/// </summary>
internal sealed class WorkingCopyDatabase : IDisposable
{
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

    /// <summary>Opens the database of the working copy that holds <paramref name="folder"/>, if its format is one whose tables are known.</summary>
    public static T With<T>(string folder, Func<WorkingCopyDatabase, T> use)
    {
        var root = RootAbove(folder)
            ?? throw new ExternalsException(ErrorId.NotCheckedOut, $"'{folder}' is in no Subversion working copy.");
        try
        {
            using var database = new WorkingCopyDatabase(root);
            database.connection.Open();

            // 31 is the format of Subversion 1.8 to 1.14, and 32 that of 1.15.
            return database.Query("PRAGMA user_version", row => row.GetInt32(0))[0] is var format and not (31 or 32)
                ? throw new ExternalsException(
                    ErrorId.NotSupported,
                    $"The working copy '{root}' has the unknown format {format}. Run 'svn upgrade' there if it is old, or else use svn itself."
                )
                : use(database);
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

    /// <summary>All or nothing: closing the database undoes a transaction that an exception left open.</summary>
    public bool Atomically(Action change)
    {
        Execute("BEGIN IMMEDIATE");
        change();
        Execute("COMMIT");
        return true;
    }

    public void Dispose() => connection.Dispose();

    private SqliteCommand Prepare(string sql, object?[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(values.Select((value, index) => new SqliteParameter($"${index + 1}", value ?? DBNull.Value)));
        return command;
    }
}

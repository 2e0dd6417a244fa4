using Microsoft.Data.Sqlite;

namespace Externals.Svn.History;

/// <summary>Names a row of a working copy's database.</summary>
/// <param name="Table">One of <see cref="RowSet.Tables"/>.</param>
/// <param name="Path">Relative to the working copy.</param>
/// <param name="Depth">In <c>nodes</c>, 0 is what was checked out and each higher one is a scheduled change.</param>
internal sealed record RowKey(string Table, string Path, long Depth);

/// <summary>All that a working copy's database says of its files and folders at one moment.</summary>
internal sealed class RowSet
{
    public const string Nodes = "nodes";
    public const string Changes = "actual_node";
    public const string ExternalRecords = "externals";

    private readonly Dictionary<RowKey, Row> rows = [];
    private readonly Dictionary<string, long> topDepths = [];

    private RowSet(SqliteConnection connection)
    {
        foreach (var table in Tables)
        {
            using var command = connection.CreateCommand();
            command.CommandText = $"SELECT * FROM {table}";
            using var reader = command.ExecuteReader();
            string[] columns = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
            while (reader.Read())
            {
                var values = new object[columns.Length];
                reader.GetValues(values);
                Add(table, new Row(columns, values));
            }
        }
    }

    public static IReadOnlyList<string> Tables { get; } = [Nodes, Changes, ExternalRecords];

    public IEnumerable<RowKey> Keys => rows.Keys;

    public Row? this[RowKey key] => rows.GetValueOrDefault(key);

    /// <summary>From a working copy's database, or a copy of one.</summary>
    public static RowSet ReadFrom(string file)
    {
        var settings = new SqliteConnectionStringBuilder { DataSource = file, Mode = SqliteOpenMode.ReadOnly, Pooling = false };
        try
        {
            using var connection = new SqliteConnection(settings.ToString());
            connection.Open();
            return new RowSet(connection);
        }
        catch (SqliteException error)
        {
            throw new ExternalsException(ErrorId.FileAccessFailed, $"'{file}': {error.Message}", error);
        }
    }

    /// <summary>The row that decides what is on the disk at a path.</summary>
    public Row? Top(string path) => topDepths.TryGetValue(path, out var depth) ? this[new RowKey(Nodes, path, depth)] : null;

    /// <summary>The local changes of properties, and any conflict.</summary>
    public Row? ChangeOf(string path) => this[new RowKey(Changes, path, 0)];

    private void Add(string table, Row row)
    {
        var key = new RowKey(table, $"{row["local_relpath"]}", row["op_depth"] as long? ?? 0);
        rows[key] = row;
        if (table == Nodes)
        {
            topDepths[key.Path] = Math.Max(key.Depth, topDepths.GetValueOrDefault(key.Path));
        }
    }
}

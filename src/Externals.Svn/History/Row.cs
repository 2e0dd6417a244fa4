namespace Externals.Svn.History;

/// <summary>One row of a working copy's database.</summary>
internal sealed class Row(string[] columns, object[] values)
{
    // An update changes these without changing anything that the user could see.
    private static readonly HashSet<string> Bookkeeping =
    [
        "revision",
        "dav_cache",
        "translated_size",
        "last_mod_time",
        "inherited_props",
        "def_operational_revision",
        "def_revision",
    ];

    private static readonly string[] Content = ["presence", "kind", "checksum", "properties", "changed_revision", "symlink_target"];

    public IReadOnlyList<string> Columns => columns;

    public object[] Values => values;

    public bool IsPresent => this["presence"] is "normal" or "incomplete";

    public bool IsFile => IsPresent && this["kind"] is "file" or "symlink";

    public bool IsFolder => IsPresent && this["kind"] is "dir";

    public bool IsFileExternal => this["file_external"] is not null;

    /// <summary>The SHA-1 that names the pristine copy.</summary>
    public string? Checksum => this["checksum"] as string;

    /// <summary>Null also for a column that its table does not have.</summary>
    public object? this[string column]
    {
        get
        {
            var index = Array.IndexOf(columns, column);
            return index < 0 || values[index] is DBNull ? null : values[index];
        }
    }

    /// <summary>Whether two rows say the same, apart from bookkeeping. A row that says "not there" is like none.</summary>
    public static bool AreAlike(Row? one, Row? other)
    {
        (one, other) = (Meaningful(one), Meaningful(other));
        if (one is null || other is null)
        {
            return one == other;
        }

        return one.Matches(other, one.Columns.Where(column => !Bookkeeping.Contains(column)));
    }

    public static bool AreEqual(Row? one, Row? other) => one is null || other is null ? one == other : one.Matches(other, one.Columns);

    /// <summary>Whether both lead to the same file on the disk, where a keyword may spell out its URL.</summary>
    public static bool HaveSameContent(Row? one, Row? other)
    {
        (one, other) = (Meaningful(one), Meaningful(other));
        if (one is null || other is null)
        {
            return one == other;
        }

        var hasKeywords = one["properties"] is byte[] properties && properties.AsSpan().IndexOf("svn:keywords"u8) >= 0;
        return one.Matches(other, hasKeywords ? [.. Content, "repos_id", "repos_path"] : Content);
    }

    private static Row? Meaningful(Row? row) => row?["presence"] is "not-present" && row["op_depth"] is 0L ? null : row;

    private bool Matches(Row other, IEnumerable<string> compared) =>
        compared.All(column =>
            this[column] is byte[] bytes && other[column] is byte[] others
                ? bytes.AsSpan().SequenceEqual(others)
                : Equals(this[column], other[column])
        );
}

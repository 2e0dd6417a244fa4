using System.Globalization;

namespace Externals.Providers;

/// <summary>
/// The file that lists the changes of one run. Lines are only ever added, so a kill costs at most the last one. Each has fields
/// between tabs, and the first says what it is.
/// </summary>
public sealed class RunLog
{
    public const string FileName = "run";

    private const string Version = "version 1";

    private readonly List<HistoryEntry> entries = [];
    private readonly HashSet<int> undone = [];
    private readonly HashSet<int> finished = [];
    private readonly List<string> buildingSites = [];

    public DateTime Started { get; private set; }

    /// <summary>The same as <see cref="Started"/> if the run was killed.</summary>
    public DateTime Ended { get; private set; }

    public string Command { get; private set; } = "";

    /// <summary>Whether the run took back a command, as opposed to being one or taking back an undo.</summary>
    public bool IsUndo { get; private set; }

    /// <summary>Without those that came to nothing.</summary>
    public IReadOnlyList<HistoryEntry> Entries => entries;

    public IEnumerable<HistoryEntry> NotUndone => entries.Where(entry => !undone.Contains(entry.Number));

    /// <summary>In a run that was killed, each of these may have moved only a part of its folder.</summary>
    public IEnumerable<HistoryEntry> UnfinishedRemovals =>
        NotUndone.Where(entry => entry.Kind == EntryKind.Removed && !finished.Contains(entry.Number));

    /// <summary>The paths beside which the run began to build a checkout.</summary>
    public IReadOnlyList<string> BuildingSites => buildingSites;

    public static string Header(DateTime started, string command, bool isUndo) =>
        Version + '\n' + Line(isUndo ? "undo" : "command", Text(started), command);

    public static string Footer(DateTime ended) => Line("ended", Text(ended));

    public static string LineFor(HistoryEntry entry) => Line([$"{entry.Kind}", Text(entry.Number), entry.Path, .. entry.Values]);

    public static string Building(string path) => Line("building", path);

    public static string LineFor(int number, Occupant occupant) => Line("occupant", Text(number), $"{occupant.Scm}", occupant.Url);

    /// <summary>All that a removal takes has left its folder.</summary>
    public static string Finished(int number) => Line("finished", Text(number));

    /// <summary>The change that an entry announced was not made.</summary>
    public static string Cancelled(int number) => Line("cancelled", Text(number));

    public static string Undone(int number) => Line("undone", Text(number));

    public static bool IsOfLaterVersion(string text) =>
        text.Split('\n') is [var first and not Version, _, ..] && first.StartsWith("version ", StringComparison.Ordinal);

    /// <summary>Null unless it has a whole header of this version. A line that cannot be read is passed over.</summary>
    public static RunLog? Parse(string text)
    {
        var lines = text.Split('\n').Select(Fields).OfType<string[]>().ToList();
        if (lines is not [[Version], [var kind and ("command" or "undo"), var time, var command], ..])
        {
            return null;
        }

        if (TimeIn(time) is not { } started)
        {
            return null;
        }

        var log = new RunLog { Started = started, Ended = started, Command = command, IsUndo = kind == "undo" };
        lines.Skip(2).ToList().ForEach(log.Read);
        return log;
    }

    private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);

    private static string Text(DateTime time) => time.ToString("O", CultureInfo.InvariantCulture);

    private static DateTime? TimeIn(string text) =>
        DateTime.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind, out var time) ? time : null;

    // The final tab and full stop tell a whole line from one that was cut short.
    private static string Line(params string[] fields) => string.Join('\t', fields.Select(Escape)) + "\t.\n";

    private static string Escape(string field)
    {
        var escaped = field.Replace("%", "%25").Replace("\t", "%09").Replace("\n", "%0A");
        return escaped.StartsWith('.') ? "%2E" + escaped[1..] : escaped;
    }

    private static string[]? Fields(string line) =>
        line.Split('\t') switch
        {
            [Version] => [Version],
            [.. var fields, "."] => Array.ConvertAll(fields, Uri.UnescapeDataString),
            _ => null,
        };

    private void SetOccupant(int number, Occupant occupant)
    {
        var index = entries.FindLastIndex(entry => entry.Number == number);
        if (index >= 0)
        {
            entries[index] = entries[index] with { Occupant = occupant };
        }
    }

    private void Read(string[] fields)
    {
        if (fields is ["ended", var time])
        {
            Ended = TimeIn(time) ?? Ended;
            return;
        }

        if (fields is ["building", var path])
        {
            buildingSites.Add(path);
            return;
        }

        if (fields.Length < 2 || !int.TryParse(fields[1], NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            return;
        }

        if (fields[0] == "cancelled")
        {
            entries.RemoveAll(entry => entry.Number == number);
        }
        else if (fields[0] == "undone")
        {
            undone.Add(number);
        }
        else if (fields[0] == "finished")
        {
            finished.Add(number);
        }
        else if (fields is ["occupant", _, var name, var url])
        {
            SetOccupant(number, new Occupant(Enum.TryParse<Scm>(name, out var scm) ? scm : null, url));
        }
        else if (fields.Length > 2 && Enum.TryParse<EntryKind>(fields[0], out var kind))
        {
            entries.Add(new HistoryEntry(number, kind, fields[2], fields[3..]));
        }
    }
}

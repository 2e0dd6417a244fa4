using System.Text.RegularExpressions;

namespace Externals.Providers;

/// <summary>Reads a unified diff with the extended headers for modes and renames. Lines are <see cref="RawText"/>.</summary>
public static partial class UnifiedDiff
{
    /// <summary>Cuts a diff before each line that starts with <paramref name="start"/>.</summary>
    public static List<List<string>> Sections(byte[] diff, string start)
    {
        var sections = new List<List<string>>();
        foreach (var line in RawText.Lines(diff))
        {
            if (line.StartsWith(start, StringComparison.Ordinal))
            {
                sections.Add([]);
            }

            sections.LastOrDefault()?.Add(line);
        }

        return sections;
    }

    /// <param name="path">Of the file, unless the section says that it was renamed.</param>
    /// <param name="section">Headers, then hunks.</param>
    public static FileDiff Parse(string path, IEnumerable<string> section)
    {
        var lines = new Queue<string>(section);
        var diff = new FileDiff(path);
        var hunks = new List<Hunk>();
        while (lines.TryDequeue(out var line))
        {
            if (HunkHeader().Match(RawText.WithoutLineEnd(line)) is { Success: true } header)
            {
                hunks.Add(ReadHunk(header, lines));
            }
            else if (hunks.Count == 0)
            {
                diff = WithHeader(diff, RawText.WithoutLineEnd(line));
            }
        }

        var hasNul = hunks.SelectMany(hunk => hunk.Lines).Any(line => line.Text.Contains('\0'));
        return hasNul ? diff with { IsBinary = true } : diff with { Hunks = hunks };
    }

    private static FileDiff WithHeader(FileDiff diff, string line) =>
        line.Split(' ') switch
        {
            ["new", "file", "mode", var mode] => diff with { OldMode = null, NewMode = mode },
            ["deleted", "file", "mode", var mode] => diff with { OldMode = mode, NewMode = null },
            ["old", "mode", var mode] => diff with { OldMode = mode },
            ["new", "mode", var mode] => diff with { NewMode = mode },
            ["index", _, var mode] => diff with { OldMode = mode, NewMode = mode },
            ["rename", "from", .. var name] => diff with { OldPath = QuotedName.Read(string.Join(' ', name)) },
            ["rename", "to", .. var name] => diff with { Path = QuotedName.Read(string.Join(' ', name)) },
            ["Binary", "files", ..] or [_, "binary", "patch"] or ["Cannot", "display:", ..] => diff with { IsBinary = true },
            _ => diff,
        };

    private static Hunk ReadHunk(Match header, Queue<string> rest)
    {
        int Number(string name) => header.Groups[name].Success ? int.Parse(header.Groups[name].ValueSpan, provider: null) : 1;

        var (oldLeft, newLeft) = (Number("oldCount"), Number("newCount"));

        // A side with no lines gives the number of the line before it.
        var oldStart = Number("oldStart") + (oldLeft == 0 ? 1 : 0);
        var newStart = Number("newStart") + (newLeft == 0 ? 1 : 0);
        var lines = new List<HunkLine>();
        while ((oldLeft > 0 || newLeft > 0) && rest.TryPeek(out var next) && next[0] is ' ' or '-' or '+' or '\n')
        {
            var line = ReadLine(rest);
            lines.Add(line);
            oldLeft -= line.IsInOldFile ? 1 : 0;
            newLeft -= line.IsInNewFile ? 1 : 0;
        }

        return new Hunk(oldStart, newStart, lines)
        {
            Heading = RawText.Decode(header.Groups["heading"].Value),
            IsWellFormed = oldLeft == 0 && newLeft == 0,
        };
    }

    private static HunkLine ReadLine(Queue<string> rest)
    {
        var raw = rest.Dequeue();

        // An unchanged empty line may come without its space.
        var line = raw == "\n" ? new HunkLine(' ', raw) : new HunkLine(raw[0], raw[1..]);
        if (!rest.TryPeek(out var next) || next[0] != '\\')
        {
            return line;
        }

        // "\ No newline at end of file": the line end before it is the program's own, of the kind that it has itself.
        var added = rest.Dequeue().EndsWith("\r\n", StringComparison.Ordinal) ? 2 : 1;
        return line with { Text = line.Text[..Math.Max(0, line.Text.Length - added)] };
    }

    [GeneratedRegex(
        @"^@@ -(?<oldStart>[0-9]+)(,(?<oldCount>[0-9]+))? \+(?<newStart>[0-9]+)(,(?<newCount>[0-9]+))? @@ ?(?<heading>.*)"
    )]
    private static partial Regex HunkHeader();
}

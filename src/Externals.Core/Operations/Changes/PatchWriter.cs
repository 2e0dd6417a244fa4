using System.Text;
using Externals.Model;
using Externals.Providers;

namespace Externals.Operations;

/// <summary>Writes the changes of one project as a patch for the root. What a patch cannot do becomes a comment.</summary>
/// <param name="projectPath">From the root.</param>
internal sealed class PatchWriter(string projectPath)
{
    // patch knows an empty file from a missing one by these abbreviated hashes.
    private const string EmptyFile = "e69de29";
    private const string NoFile = "0000000";

    private readonly StringBuilder patch = new();

    public void Write(FileDiff diff)
    {
        if (diff.ChangesFile)
        {
            patch.AppendJoin("", Lines(diff));
        }

        WriteNotes(diff);
    }

    /// <summary>Shows a change that patch must not try to make.</summary>
    public void WriteAsComment(FileDiff diff, string reason)
    {
        Comment($"{NameOf(diff)} {reason}, so this patch does not change it.");
        foreach (var line in diff.Hunks.SelectMany(HunkLines))
        {
            Comment(line);
        }

        WriteNotes(diff);
    }

    /// <summary>From the root, and safe to print.</summary>
    public string NameOf(FileDiff diff) => QuotedName.Write(RelativePath.Shown(FromRoot(diff.Path)));

    public override string ToString() => patch.ToString();

    private static IEnumerable<string> ModeLines(FileDiff diff)
    {
        var isEmpty = diff.Hunks.Count == 0;
        return (diff.OldMode, diff.NewMode) switch
        {
            (null, var mode) when isEmpty => [$"new file mode {mode}\n", $"index {NoFile}..{EmptyFile}\n"],
            (null, var mode) => [$"new file mode {mode}\n"],
            (var mode, null) when isEmpty => [$"deleted file mode {mode}\n", $"index {EmptyFile}..{NoFile}\n"],
            (var mode, null) => [$"deleted file mode {mode}\n"],

            // patch changes a link only when it is told that it is one.
            var (before, after) when before != after || diff.IsLink => [$"old mode {before}\n", $"new mode {after}\n"],
            _ => [],
        };
    }

    private static IEnumerable<string> HunkLines(Hunk hunk)
    {
        var before = Range(hunk.OldStart, hunk.Lines.Count(line => line.IsInOldFile));
        var after = Range(hunk.NewStart, hunk.Lines.Count(line => line.IsInNewFile));
        yield return $"@@ -{before} +{after} @@ {hunk.Heading}".TrimEnd() + "\n";
        foreach (var line in hunk.Lines)
        {
            var text = line.Mark + RawText.Decode(line.Text);
            if (text.EndsWith('\n'))
            {
                yield return text;
                continue;
            }

            yield return text + "\n";
            yield return "\\ No newline at end of file\n";
        }
    }

    private static string Range(int start, int count) =>
        count switch
        {
            0 => $"{start - 1},0",
            1 => $"{start}",
            _ => $"{start},{count}",
        };

    /// <summary>Behind --- and +++ a tab can end a name with spaces, which programs that know no quotes read too.</summary>
    private static string Label(string name) =>
        name.Trim().Contains(' ') && !name.EndsWith(' ') && !QuotedName.NeedsEscapes(name) ? name + "\t" : QuotedName.Write(name);

    private List<string> Lines(FileDiff diff)
    {
        var (oldPath, newPath) = (FromRoot(diff.OldPath ?? diff.Path), FromRoot(diff.Path));
        var header = $"diff --git {QuotedName.Write("a/" + oldPath)} {QuotedName.Write("b/" + newPath)}\n";
        List<string> lines = [header, .. ModeLines(diff)];
        if (diff.OldPath is not null)
        {
            lines.Add($"rename from {QuotedName.Write(oldPath)}\n");
            lines.Add($"rename to {QuotedName.Write(newPath)}\n");
        }

        if (diff.Hunks.Count > 0)
        {
            lines.Add($"--- {(diff.OldMode is null ? "/dev/null" : Label("a/" + oldPath))}\n");
            lines.Add($"+++ {(diff.NewMode is null ? "/dev/null" : Label("b/" + newPath))}\n");
            lines.AddRange(diff.Hunks.SelectMany(HunkLines));
        }

        return lines;
    }

    private void WriteNotes(FileDiff diff)
    {
        if (diff.Notes.Count > 0)
        {
            Comment($"{NameOf(diff)}:");
        }

        foreach (var note in diff.Notes)
        {
            Comment($"  {note}");
        }
    }

    private void Comment(string line) => patch.Append("# ").Append(RawText.WithoutLineEnd(line)).Append('\n');

    private string FromRoot(string path) => RelativePath.Join(projectPath, path);
}

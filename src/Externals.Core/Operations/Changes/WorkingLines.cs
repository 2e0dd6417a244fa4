using System.Text.RegularExpressions;
using Externals.Providers;

namespace Externals.Operations;

/// <summary>
/// An SCM compares lines as it stores them, with its own line ends and with keywords such as <c>$Id$</c> unexpanded. patch meets
/// them as they are on disk. This puts the lines on disk into the SCM's hunks.
/// </summary>
internal static partial class WorkingLines
{
    /// <summary>Null if the file on disk has other lines altogether, as it has behind a filter.</summary>
    /// <param name="hunks">As the SCM gives them.</param>
    /// <param name="file">The content on disk; null if the file is deleted.</param>
    /// <param name="readOriginal">Gives the content that was checked out. It starts a program, so it is called only if needed.</param>
    public static IReadOnlyList<Hunk>? PutInto(IReadOnlyList<Hunk> hunks, byte[]? file, Func<byte[]?> readOriginal)
    {
        var newLines = RawText.Lines(file ?? []);
        var respelled = Respell(hunks, null, newLines);
        if (respelled is null)
        {
            return null;
        }

        var stored = hunks.SelectMany(hunk => hunk.Lines).ToList();
        var removed = stored.Where(line => !line.IsInNewFile).ToList();
        var mayBeTranslated =
            !stored.SequenceEqual(respelled.SelectMany(hunk => hunk.Lines))
            || !stored.Exists(line => line.IsInNewFile && line.Text.EndsWith('\n'))
            || removed.Exists(line => Keyword().IsMatch(line.Text));
        var original = removed.Count > 0 && mayBeTranslated ? readOriginal() : null;
        return original is null ? respelled : Respell(hunks, RawText.Lines(original), newLines);
    }

    private static List<Hunk>? Respell(IReadOnlyList<Hunk> hunks, List<string>? oldLines, List<string> newLines)
    {
        var result = new List<Hunk>();
        foreach (var hunk in hunks)
        {
            var (oldIndex, newIndex) = (hunk.OldStart - 1, hunk.NewStart - 1);
            var lines = new List<HunkLine>();
            foreach (var line in hunk.Lines)
            {
                var text = line switch
                {
                    { IsInNewFile: true } => newLines.ElementAtOrDefault(newIndex),
                    _ when oldLines is null => line.Text,
                    _ => oldLines.ElementAtOrDefault(oldIndex),
                };
                if (text is null || !IsSameLine(text, line.Text))
                {
                    return null;
                }

                lines.Add(line with { Text = text });
                oldIndex += line.IsInOldFile ? 1 : 0;
                newIndex += line.IsInNewFile ? 1 : 0;
            }

            result.Add(hunk with { Lines = lines });
        }

        return result;
    }

    private static bool IsSameLine(string onDisk, string stored) => onDisk == stored || Bare(onDisk) == Bare(stored);

    private static string Bare(string line) => Keyword().Replace(RawText.WithoutLineEnd(line), "$$$1$$");

    [GeneratedRegex(@"\$(\w+)(?::[^$]*)?\$")]
    private static partial Regex Keyword();
}

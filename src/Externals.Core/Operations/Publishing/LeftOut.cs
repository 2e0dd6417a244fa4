using Externals.Model;

namespace Externals.Operations;

/// <summary>The words for the changes that a submission leaves where they are.</summary>
internal static class LeftOut
{
    private const int MostNames = 3;

    /// <summary>For a checkout that is skipped.</summary>
    public static IEnumerable<string> All(SurveyEntry entry) =>
        Phrase("edits to", entry, change => change.Kind != ChangeKind.Untracked).Concat(Untracked(entry));

    public static IEnumerable<string> Untracked(SurveyEntry entry) =>
        Phrase("untracked", entry, change => change.Kind == ChangeKind.Untracked);

    /// <summary>A text with the phrases behind it; null if there is neither.</summary>
    public static string? Behind(string? text, IEnumerable<string> phrases)
    {
        var list = string.Join("; ", phrases);
        if (list.Length == 0)
        {
            return text;
        }

        return text is null ? $"left out: {list}" : $"{text}; left out: {list}";
    }

    /// <summary>A change to a checkout itself, such as to a file external, has an empty path.</summary>
    public static string NameOf(FileChange change, string checkoutPath, Checkout checkout) =>
        checkout.IsFile ? RelativePath.LastSegment(checkoutPath) : RelativePath.Shown(change.Path);

    /// <summary>The first few names, and how many more there are.</summary>
    public static string Listed(IReadOnlyList<string> paths)
    {
        var more = paths.Count > MostNames ? $" and {paths.Count - MostNames} more" : "";
        return string.Join(", ", paths.Take(MostNames)) + more;
    }

    private static IEnumerable<string> Phrase(string kind, SurveyEntry entry, Func<FileChange, bool> isOfKind)
    {
        var paths = entry.Checkout.Changes.Where(isOfKind).Select(change => NameOf(change, entry.Path, entry.Checkout))
            .Distinct()
            .ToList();
        return paths.Count == 0 ? [] : [$"{kind} {Listed(paths)}"];
    }
}

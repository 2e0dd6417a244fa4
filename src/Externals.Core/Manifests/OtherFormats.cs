using Externals.Model;
using Externals.Platform;

namespace Externals.Manifests;

/// <summary>Recognises the other things that people keep in a file named <c>.externals</c>.</summary>
internal static class OtherFormats
{
    public const string Binary = "this is binary, or UTF-16 with no byte order mark; save the file as UTF-8";

    private const string Verdict = "not a manifest";

    public static bool IsCauseOf(ExternalsException error) => error.Message.Contains(Verdict, StringComparison.Ordinal);

    /// <summary>Whether a file has a line of <c>svn:externals</c>, and no section or setting. Such copies go stale, so other lines may be wrong.</summary>
    public static bool IsPropertyCopy(TextDocument document)
    {
        var hasDefinition = false;
        foreach (var line in document.Lines)
        {
            var syntax = ManifestLine.Parse(line.Text);
            if (syntax is ManifestLine.Header or ManifestLine.Setting)
            {
                return false;
            }

            hasDefinition = hasDefinition || (syntax is ManifestLine.Bad && KindOf(line.Text.Trim()) is not null);
        }

        return hasDefinition;
    }

    /// <summary>What a file with this first unreadable line is, and what to do; null when it is just a mistake.</summary>
    public static string? Describe(string line)
    {
        var text = line.Trim();
        return text switch
        {
            _ when text.Contains('\0') => Binary,
            _ when text.StartsWith("<<<<<<<", StringComparison.Ordinal) => null,
            ['{', ..] => $"this is JSON, {Verdict}",
            ['<', ..] => $"this is XML, {Verdict}",
            "---" or [.., ':'] => $"this is YAML, {Verdict}",
            _ when KindOf(text) is { } kind =>
                $"this is {kind.Name} text in a manifest; remove the line, or define it with Install-External",
            _ => null,
        };
    }

    private static SourceConventions? KindOf(string line) => KnownConventions.OfSources.FirstOrDefault(kind => kind.Recognizes(line));
}

using Externals.SvnExternals;
using Externals.Urls;

namespace Externals.Manifests;

/// <summary>Recognises the other things that people keep in a file named <c>.externals</c>.</summary>
internal static class OtherFormats
{
    private const string Verdict = "not a manifest";

    public static bool IsCauseOf(ExternalsException error) => error.Message.Contains(Verdict, StringComparison.Ordinal);

    /// <summary>What a file with this first unreadable line is, and what to do; null when it is just a mistake.</summary>
    public static string? Describe(string line)
    {
        var text = line.Trim();
        return text.Contains('\0') ? "this is binary, or UTF-16 with no byte order mark; save the file as UTF-8"
            : text.StartsWith("<<<<<<<", StringComparison.Ordinal) ? null
            : text.StartsWith('{') ? $"this is JSON, {Verdict}"
            : text.StartsWith('<') ? $"this is XML, {Verdict}"
            : text == "---" || text.EndsWith(':') ? $"this is YAML, {Verdict}"
            : IsSvnExternals(text)
                ? $"this is svn:externals text, {Verdict}; rename the file, and read it with ConvertFrom-SvnExternals"
            : null;
    }

    private static bool IsSvnExternals(string line) =>
        SvnExternalsValue.Parse(line).Lines is [{ Entry.Url: var url }, ..]
        && (SvnUrl.IsAbsolute(url) || url is ['^' or '/', ..] or ['.', '.', '/', ..]);
}

using Externals.SvnExternals;
using Externals.Urls;

namespace Externals.Manifests;

/// <summary>Recognises the other things that people keep in a file named <c>.externals</c>.</summary>
internal static class OtherFormats
{
    /// <summary>What a file with this first unreadable line is, and what to do; null when it is just a mistake.</summary>
    public static string? Describe(string line)
    {
        var text = line.Trim();
        return text.Contains('\0') ? "this is binary, or UTF-16 with no byte order mark; save the file as UTF-8"
            : text.StartsWith("<<<<<<<", StringComparison.Ordinal) ? null
            : text.StartsWith('{') ? "this is JSON, not a manifest"
            : text.StartsWith('<') ? "this is XML, not a manifest"
            : text == "---" || text.EndsWith(':') ? "this is YAML, not a manifest"
            : IsSvnExternals(text)
                ? "this is svn:externals text, not a manifest; rename the file, and read it with ConvertFrom-SvnExternals"
            : null;
    }

    private static bool IsSvnExternals(string line) =>
        SvnExternalsValue.Parse(line).Lines is [{ Entry.Url: var url }, ..]
        && (SvnUrl.IsAbsolute(url) || url is ['^' or '/', ..] or ['.', '.', '/', ..]);
}

using System.Text;
using System.Text.RegularExpressions;

namespace Externals.Model;

/// <summary>URLs as paths to folders. Unlike <see cref="Uri"/>, it keeps <c>..</c> and the case of a path.</summary>
public static partial class UrlPaths
{
    public static bool IsAbsolute(string url)
    {
        var schemeEnd = url.AsSpan().IndexOfAny('/', ':');
        return schemeEnd > 0 && url.AsSpan(schemeEnd).StartsWith("://", StringComparison.Ordinal);
    }

    /// <summary>The one spelling to compare and print. A URL that is not absolute is returned as it is.</summary>
    public static string Canonicalize(string url)
    {
        if (!IsAbsolute(url))
        {
            return url;
        }

        var (server, path) = Split(url);
        var segments = Segments(UrlEscapes.Normalize(path));
        if (OperatingSystem.IsWindows() && server == "file://" && segments is [[_, ':'] drive, ..])
        {
            segments[0] = drive.ToUpperInvariant();
        }

        return Join(server, segments);
    }

    /// <summary>Adds a path, which is plain text and may be empty, to a URL.</summary>
    public static string Append(string url, string relativePath) => Canonicalize($"{url}/{Escape(relativePath)}");

    /// <summary>Turns a plain path into the path of a URL.</summary>
    public static string Escape(string path) => UrlEscapes.Normalize(path.Replace("%", "%25", StringComparison.Ordinal));

    public static string Unescape(string urlPath) => Uri.UnescapeDataString(urlPath);

    /// <summary>The plain path from <paramref name="ancestorUrl"/> down to <paramref name="url"/>: empty if they are equal, null if it lies elsewhere.</summary>
    public static string? PathBelow(string ancestorUrl, string url)
    {
        var ancestor = Canonicalize(ancestorUrl) + "/";
        var below = Canonicalize(url) + "/";
        if (!below.StartsWith(ancestor, StringComparison.Ordinal))
        {
            return null;
        }

        var rest = Segments(below[ancestor.Length..]);
        return rest.Contains("..") ? null : Unescape(string.Join('/', rest));
    }

    /// <summary>The URL less its last segment. A server's root is its own parent.</summary>
    public static string Parent(string url) => Walk(Canonicalize(url), [".."]) ?? url;

    /// <summary>The <c>file:</c> URL of an absolute path, which may have a drive letter or name a Windows share.</summary>
    public static string FromPath(string absoluteLocalPath)
    {
        var isWindowsPath = OperatingSystem.IsWindows() || WindowsRoot().IsMatch(absoluteLocalPath);
        if (!isWindowsPath)
        {
            return Append("file://", absoluteLocalPath);
        }

        var path = LongPathPrefix()
            .Replace(absoluteLocalPath.Replace('\\', '/'), prefix => prefix.Groups["share"].Success ? "//" : "");
        return path.Split('/', 4) switch
        {
            ["", "", var host, .. var rest] => Append($"file://{host}", string.Concat(rest)),
            [[var drive, ':'], ..] => Append("file://", char.ToUpperInvariant(drive) + path[1..]),
            _ => Append("file://", path),
        };
    }

    /// <summary>The segments of a path, less empty ones and <c>.</c>.</summary>
    internal static string[] Segments(string path) => Array.FindAll(path.Split('/'), segment => segment is not ("" or "."));

    internal static string? OnServerOf(string? baseUrl, string[] segments) =>
        baseUrl is not null && IsAbsolute(baseUrl) ? Canonicalize(Join(Split(baseUrl).Server, segments)) : null;

    internal static string? WithSchemeOf(string? baseUrl, string rest) =>
        baseUrl is not null && IsAbsolute(baseUrl) ? Canonicalize(baseUrl[..(baseUrl.IndexOf(':') + 1)] + rest) : null;

    internal static string? Walk(string? start, string[] steps)
    {
        if (start is null || !IsAbsolute(start))
        {
            return null;
        }

        var (server, path) = Split(start);
        var segments = Segments(path).ToList();
        foreach (var step in steps)
        {
            if (step != "..")
            {
                segments.Add(step);
            }
            else if (segments.Count > 0)
            {
                segments.RemoveAt(segments.Count - 1);
            }
        }

        return Canonicalize(Join(server, [.. segments]));
    }

    private static string Join(string server, string[] segments) =>
        segments.Length == 0 ? server : $"{server}/{string.Join('/', segments)}";

    /// <summary>Cuts an absolute URL into its canonical server and its path as written.</summary>
    private static (string Server, string Path) Split(string url)
    {
        var parts = Parts().Match(url).Groups;
        var scheme = LowerAscii(parts["scheme"].Value);
        var port = LowerAscii(parts["port"].Value);
        var isDefault = (scheme, port) is (_, ":") or ("http", ":80") or ("https", ":443") or ("svn", ":3690");
        return ($"{scheme}://{parts["user"].Value}{LowerAscii(parts["host"].Value)}{(isDefault ? "" : port)}", parts["path"].Value);
    }

    private static string LowerAscii(string text) =>
        Ascii.IsValid(text)
            ? text.ToLowerInvariant()
            : string.Concat(text.Select(c => char.IsAscii(c) ? char.ToLowerInvariant(c) : c));

    [GeneratedRegex(
        @"^(?<scheme>[^:]+)://(?<user>[^/@]*@)?(?<host>\[[:0-9a-fA-F]*\]?|[^/:]*)(?<port>[^/]*)(?<path>.*)",
        RegexOptions.Singleline
    )]
    private static partial Regex Parts();

    [GeneratedRegex(@"^([A-Za-z]:|\\\\)")]
    private static partial Regex WindowsRoot();

    [GeneratedRegex(@"^//\?/(?<share>UNC/)?")]
    private static partial Regex LongPathPrefix();
}

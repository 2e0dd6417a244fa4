using System.Text.RegularExpressions;
using Externals.Model;

namespace Externals.Servers;

/// <summary>Keeps a URL, branch or revision from somebody else's definition from becoming an option or running a program.</summary>
public static partial class SafeValues
{
    private static readonly string[] Schemes =
    [
        "file",
        "git",
        "http",
        "https",
        "ftp",
        "ftps",
        "ssh",
        "git+ssh",
        "ssh+git",
        "svn",
        "svn+ssh",
    ];

    /// <summary>
    /// Throws for the first value that is refused. <paramref name="trust"/> admits the user's own remote helpers and tunnels.
    /// </summary>
    public static void Check(string url, string? branch, string? revision, bool trust)
    {
        CheckWord("repository", url);
        CheckWord("branch", branch);
        CheckWord("revision", revision);
        var host = Uri.UnescapeDataString(RepositoryUrl.Host(url)).TrimStart('[');
        if (host.StartsWith('-') || RepositoryUrl.UserName(url) is ['-', ..])
        {
            throw Refusal("repository", url, "has a host or user that ssh would read as an option");
        }

        var transport = RemoteHelper().Match(url) is { Success: true } helper
            ? helper.Groups[1].Value.ToLowerInvariant()
            : RepositoryUrl.Scheme(url);
        if (transport is "ext" or "fd")
        {
            throw Refusal("repository", url, "names a transport that runs a command");
        }

        if (!trust && !Schemes.Contains(transport))
        {
            throw Refusal("repository", url, $"needs the helper program for '{transport}', which only -TrustOptions allows");
        }

        if (branch?.Split('/', '\\').Contains("..") == true)
        {
            throw Refusal("branch", branch, "climbs out of its repository");
        }
    }

    public static void CheckWord(string what, string? value)
    {
        if (value is null)
        {
            return;
        }

        if (value.StartsWith('-'))
        {
            throw Refusal(what, value, "would be read as an option");
        }

        if (value.Any(char.IsControl))
        {
            throw Refusal(what, value, "has a control character");
        }
    }

    private static ExternalsException Refusal(string what, string value, string why) =>
        new(ErrorId.UnsafeValue, $"The {what} '{string.Concat(value.Select(c => char.IsControl(c) ? '?' : c))}' {why}. Correct it.");

    [GeneratedRegex("^([A-Za-z0-9+.-]*)::")]
    private static partial Regex RemoteHelper();
}

using System.Text.RegularExpressions;

namespace Externals.Model;

/// <summary>What can be told from a repository's address: a URL, git's <c>user@host:path</c>, or a local path.</summary>
public static partial class RepositoryUrl
{
    private const string Stars = "***";

    public static bool HasScheme(string url) => WithScheme().IsMatch(url);

    public static bool IsLocalPath(string url) => !HasScheme(url) && !ScpLike().IsMatch(url);

    /// <summary>Hides the password of every URL in <paramref name="text"/>.</summary>
    public static string Mask(string text) => text.Contains('@') ? Password().Replace(text, $"$1:{Stars}@") : text;

    public static string WithoutPassword(string url) => url.Contains('@') ? Password().Replace(url, "$1@", 1) : url;

    public static Credential? CredentialIn(string url) =>
        Parts(url).Groups["password"] is { Success: true, Value: not Stars } password
            ? new Credential(UserName(url) ?? "", Uri.UnescapeDataString(password.Value))
            : null;

    public static string? UserName(string url) =>
        Parts(url).Groups["user"] is { Length: > 0 } user ? Uri.UnescapeDataString(user.Value) : null;

    /// <summary>In lower case; <c>ssh</c> for <c>user@host:path</c>, and <c>file</c> for a local path.</summary>
    public static string Scheme(string url)
    {
        if (IsLocalPath(url))
        {
            return "file";
        }

        return HasScheme(url) ? Parts(url).Groups["scheme"].Value.ToLowerInvariant() : "ssh";
    }

    /// <summary>In lower case and without the port; empty for a local repository.</summary>
    public static string Host(string url) => Parts(url).Groups["host"].Value.ToLowerInvariant();

    /// <summary>Scheme, host and any port that is not the default: what one sign-in is good for.</summary>
    public static string Server(string url)
    {
        var scheme = Scheme(url);
        var port = Parts(url).Groups["port"].Value;
        var isDefault = port == "" || port == DefaultPorts.Of(scheme);
        return $"{scheme}://{Host(url)}{(isDefault ? "" : ":" + port)}";
    }

    /// <summary>What follows the server, as written.</summary>
    public static string PathOf(string url) => IsLocalPath(url) ? url : Parts(url).Groups["path"].Value;

    public static bool UsesSsh(string url) => Scheme(url).Contains("ssh", StringComparison.Ordinal);

    /// <summary>The folder that a local path or a <c>file:</c> URL names; null for a server.</summary>
    public static string? LocalFolder(string url)
    {
        if (IsLocalPath(url))
        {
            return url;
        }

        if (Scheme(url) != "file")
        {
            return null;
        }

        var path = Uri.UnescapeDataString(PathOf(url)).TrimStart('/');
        if (Host(url) is not ("" or "localhost"))
        {
            return $"//{Host(url)}/{path}";
        }

        return DriveLetter().IsMatch(path) && OperatingSystem.IsWindows() ? path : "/" + path;
    }

    /// <summary>The last segment, less <c>.git</c> or <c>.bundle</c>.</summary>
    public static string Name(string url)
    {
        var segments = Segments(url);
        return segments.Length > 0 ? segments[^1] : Host(url);
    }

    /// <summary>Equal for two spellings of one address: user, letter case of the host, default port, final slash and <c>.git</c> aside.</summary>
    public static string Identity(string url)
    {
        if (LocalFolder(url) is not { } folder)
        {
            return $"{Server(url)}/{string.Join('/', Segments(url))}";
        }

        return "file:///" + string.Join('/', Segments(OperatingSystem.IsWindows() ? folder.ToLowerInvariant() : folder));
    }

    /// <summary>Resolves git's <c>./x</c> and <c>../x</c> against the address of the project that names them.</summary>
    public static string Combine(string baseUrl, string relative)
    {
        var path = PathOf(baseUrl);
        var segments = path.TrimEnd('/', '\\').Split('/', '\\').ToList();
        var steps = relative.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries).Where(step => step != ".");
        foreach (var segment in steps)
        {
            if (segment != "..")
            {
                segments.Add(segment);
            }
            else if (segments.Count > 0 && segments[^1] != "")
            {
                segments.RemoveAt(segments.Count - 1);
            }
        }

        return baseUrl[..^path.Length] + string.Join('/', segments);
    }

    private static string[] Segments(string url)
    {
        var path = HasScheme(url) ? Uri.UnescapeDataString(PathOf(url)) : PathOf(url);
        return GitSuffix().Replace(path, "").Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
    }

    private static Match Parts(string url) => HasScheme(url) ? WithScheme().Match(url) : ScpLike().Match(url);

    [GeneratedRegex(
        @"^(?<scheme>[A-Za-z][A-Za-z0-9+.-]+)://((?<user>[^/:]*)(:(?<password>[^/]*))?@)?(?<host>\[[^\]/]*\]|[^/:]*)(:(?<port>[^/]*))?(?<path>.*)$",
        RegexOptions.Singleline
    )]
    private static partial Regex WithScheme();

    // One letter before the colon is a Windows drive.
    [GeneratedRegex(@"^((?<user>[^/\\:@]+)@)?(?<host>\[[^\]/]*\]|[^/\\:@]{2,}):(?<path>.*)$", RegexOptions.Singleline)]
    private static partial Regex ScpLike();

    [GeneratedRegex(@"(://[^/:\s\[]*):[^/\s]*@")]
    private static partial Regex Password();

    [GeneratedRegex(@"([/\\]?\.git|\.bundle)?[/\\]*$")]
    private static partial Regex GitSuffix();

    [GeneratedRegex("^[A-Za-z]:")]
    private static partial Regex DriveLetter();
}

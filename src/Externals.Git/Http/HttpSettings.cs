using Externals.Model;

namespace Externals.Git;

/// <summary>
/// How git would ask one address, as far as the shortcut can do the same (<c>http.*</c> in <c>git help config</c>).
/// Every setting is either honoured, known to change nothing, or a reason to leave the request to git.
/// </summary>
/// <param name="Url">After <c>insteadOf</c>.</param>
/// <param name="Bundle">The file of trusted certificates; null for plain http.</param>
/// <param name="Headers">From <c>http.extraHeader</c>, and the user agent.</param>
internal sealed record HttpSettings(PlainUrl Url, string? Bundle, IReadOnlyList<(string Name, string Value)> Headers)
{
    // Some servers answer in git's protocol only to an agent that starts like this.
    private const string UserAgent = "git/2.0 (Externals)";

    private static readonly string[] Honoured = ["extraheader", "proxy", "sslbackend", "sslcainfo", "useragent"];

    // The shortcut always checks the certificate, never follows a redirect, and soon gives up on a slow server.
    private static readonly string[] Harmless =
    [
        "followredirects",
        "lowspeedlimit",
        "lowspeedtime",
        "maxrequests",
        "minsessions",
        "postbuffer",
        "sslverify",
        "version",
    ];

    private static readonly string[] HarmlessOfRemote =
    [
        "fetch",
        "gh-resolved",
        "partialclonefilter",
        "promisor",
        "prune",
        "prunetags",
        "push",
        "pushurl",
        "tagopt",
        "url",
    ];

    /// <summary>Null if git must ask.</summary>
    /// <param name="url">After <c>insteadOf</c>.</param>
    /// <param name="remote">The name of the remote that has this address.</param>
    /// <param name="settings">All that apply in the repository.</param>
    public static HttpSettings? For(string url, string remote, GitSettings settings)
    {
        if (PlainUrl.Parse(url) is not { } plain || Applying(plain, settings) is not { } http)
        {
            return null;
        }

        string? Value(string name) => http.FindLast(setting => setting.Name == name)?.Value;
        var isUnderstood =
            http.TrueForAll(setting => Honoured.Contains(setting.Name) || Harmless.Contains(setting.Name))
            && TrustsOnlyBundle(Value("sslbackend"))
            && settings.In("remote").All(setting => setting.Subsection != remote || HarmlessOfRemote.Contains(setting.Name))
            && (settings[$"protocol.{plain.Scheme}.allow"] ?? settings["protocol.allow"])?.Value is null or "always"
            && settings["transfer.credentialsinurl"]?.Value is null or "allow"
            && HttpEnvironment.LeavesDirect(plain, Value("proxy"));
        if (!isUnderstood || ExtraHeaders(http) is not { } headers)
        {
            return null;
        }

        headers.Add(("User-Agent", Environment.GetEnvironmentVariable("GIT_HTTP_USER_AGENT") ?? Value("useragent") ?? UserAgent));
        if (plain.Scheme == "http")
        {
            return new HttpSettings(plain, null, headers);
        }

        return HttpEnvironment.Bundle(Value("sslcainfo")) is { } bundle ? new HttpSettings(plain, bundle, headers) : null;
    }

    /// <summary>
    /// The <c>http</c> settings that git takes for an address, in order. It passes over one that matches less closely than an earlier
    /// one of that name. Null if a setting has an address that may match in a way that only git knows.
    /// </summary>
    public static List<GitSetting>? Applying(PlainUrl url, GitSettings settings)
    {
        List<GitSetting> applying = [];
        Dictionary<string, int> closest = [];
        foreach (var setting in settings.In("http"))
        {
            var closeness = -1;
            if (setting.Subsection is { } pattern)
            {
                var scope = PlainUrl.Parse(pattern);
                if (IsForOtherHost(pattern, url) || scope?.Covers(url) == false)
                {
                    continue;
                }

                // To git a final slash makes a path longer, except at the top.
                if (scope is null or { HasUser: true } || (scope.Path.Length > 0 && pattern.EndsWith('/')))
                {
                    return null;
                }

                closeness = scope.Path.Length;
            }

            if (closeness >= closest.GetValueOrDefault(setting.Name, -1))
            {
                closest[setting.Name] = closeness;
                applying.Add(setting);
            }
        }

        return applying;
    }

    /// <summary>schannel, which may be the default on Windows, asks the system's store and checks for revocation.</summary>
    private static bool TrustsOnlyBundle(string? backend) =>
        backend is null ? !OperatingSystem.IsWindows() : backend is "openssl" or "gnutls";

    private static bool IsForOtherHost(string pattern, PlainUrl url)
    {
        var labels = RepositoryUrl.Host(pattern).Split('.');
        var isPlain = RepositoryUrl.HasScheme(pattern) && labels.All(label => label == "*" || Uri.CheckHostName(label) != 0);
        var own = url.Host.Split('.');
        return isPlain && (labels.Length != own.Length || labels.Zip(own).Any(pair => pair.First != "*" && pair.First != pair.Second));
    }

    /// <summary>
    /// An empty value drops those before it. Null for a header that would change the request itself, or that is not plain.
    /// </summary>
    private static List<(string Name, string Value)>? ExtraHeaders(List<GitSetting> http)
    {
        var lines = http.Where(setting => setting.Name == "extraheader").Select(setting => setting.Value).ToList();
        List<(string Name, string Value)> headers = [];
        foreach (var line in lines.Skip(lines.LastIndexOf("") + 1))
        {
            var isPrintable = line.All(character => character is >= ' ' and <= '~');
            if (!isPrintable || line.Split(':', 2, StringSplitOptions.TrimEntries) is not [var name, { Length: > 0 } value])
            {
                return null;
            }

            if (name.ToLowerInvariant() is not ("authorization" or "cookie" or "private-token" or "job-token" or ['x', '-', ..]))
            {
                return null;
            }

            headers.Add((name, value));
        }

        return headers.DistinctBy(header => header.Name.ToLowerInvariant()).Count() == headers.Count ? headers : null;
    }
}

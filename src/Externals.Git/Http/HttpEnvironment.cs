using Externals.Platform;

namespace Externals.Git;

/// <summary>What git and curl take from the environment and the machine, besides git's settings.</summary>
internal static class HttpEnvironment
{
    // Each changes the request, or asks git to show it.
    private static readonly string[] Unsupported =
    [
        "CURL_SSL_BACKEND",
        "GIT_ALLOW_PROTOCOL",
        "GIT_CURL_VERBOSE",
        "GIT_SMART_HTTP",
        "GIT_SSL_CAPATH",
        "GIT_SSL_CERT",
        "GIT_SSL_CIPHER_LIST",
        "GIT_SSL_KEY",
        "GIT_SSL_VERSION",
        "GIT_TRACE_CURL",
        "NETRC",
    ];

    private static readonly string[] BundleVariables = ["CURL_CA_BUNDLE", "SSL_CERT_DIR", "SSL_CERT_FILE"];

    private static readonly string[] NetrcNames = [".netrc", "_netrc"];

    // Where the distributions build curl to look.
    private static readonly string[] SystemBundles =
    [
        "/etc/ssl/certs/ca-certificates.crt",
        "/etc/pki/tls/certs/ca-bundle.crt",
        "/etc/ssl/ca-bundle.pem",
    ];

    /// <summary>The folder that git takes for the user's.</summary>
    private static string Home
    {
        get
        {
            if (Variable("HOME") is { } home)
            {
                return home;
            }

            var onHomeDrive = Variable("HOMEDRIVE") + Variable("HOMEPATH");
            var isOnHomeDrive = OperatingSystem.IsWindows() && Directory.Exists(onHomeDrive);
            return isOnHomeDrive ? onHomeDrive : Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        }
    }

    /// <summary>Whether git would go straight to the server, with nothing added by curl.</summary>
    /// <param name="url">The address.</param>
    /// <param name="proxy">The setting <c>http.proxy</c>, which outranks the variables even when it is empty.</param>
    public static bool LeavesDirect(PlainUrl url, string? proxy)
    {
        string[] names = [$"{url.Scheme}_proxy", "all_proxy"];
        var hasProxy = proxy is null
            ? names.Any(name => Variable(name) is not null || Variable(name.ToUpperInvariant()) is not null)
            : proxy.Length > 0;
        var usesProxy = hasProxy && !IsExemptFromProxy(url.Host);
        return !usesProxy && Unsupported.All(name => Variable(name) is null) && !MayBeInNetrc(url.Host);
    }

    /// <summary>The file of certificates that git trusts; null if that is not known, as where git asks the system's store.</summary>
    /// <param name="configured">The setting <c>http.sslCAInfo</c>.</param>
    public static string? Bundle(string? configured)
    {
        var expanded = configured is ['~', '/', .. var rest] ? Path.Join(Home, rest) : configured;
        if ((Variable("GIT_SSL_CAINFO") ?? expanded) is { } chosen)
        {
            return Path.IsPathFullyQualified(chosen) ? chosen : null;
        }

        var isOfDistribution = OperatingSystem.IsLinux() && Processes.Find("git") is "/usr/bin/git" or "/bin/git";
        return isOfDistribution && BundleVariables.All(name => Variable(name) is null) ? Array.Find(SystemBundles, File.Exists) : null;
    }

    /// <summary>Only the forms that every version of curl reads alike: a star, the host, or a domain that it lies in.</summary>
    private static bool IsExemptFromProxy(string host)
    {
        var list = Variable("no_proxy") ?? Variable("NO_PROXY") ?? "";
        var isName = Uri.CheckHostName(host) == UriHostNameType.Dns;
        var entries = list.ToLowerInvariant().Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        bool IsDomain(string entry) => host.EndsWith(entry[0] == '.' ? entry : "." + entry, StringComparison.Ordinal);
        return list == "*" || entries.Contains(host) || (isName && entries.Any(IsDomain));
    }

    /// <summary>curl signs in with what that file has for the host, before git asks any helper.</summary>
    private static bool MayBeInNetrc(string host) =>
        NetrcNames
            .Select(name => Path.Join(Home, name))
            .Where(File.Exists)
            .Select(File.ReadAllText)
            .Select(text => text.ToLowerInvariant())
            .Any(text => text.Contains(host, StringComparison.Ordinal) || text.Contains("default", StringComparison.Ordinal));

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name);
}

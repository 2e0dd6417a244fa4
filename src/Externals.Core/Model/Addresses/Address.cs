using System.Text.RegularExpressions;

namespace Externals.Model;

internal enum AddressForm
{
    Url,
    SchemeRelative,
    ScpLike,
    LocalPath,
    Host,
}

/// <summary>An address cut into the parts that <see cref="UrlRewrite"/> compares and replaces. All but the scheme are as written.</summary>
internal sealed partial record Address(AddressForm Form, string Scheme, string User, string Host, string Port, string Path)
{
    public bool UsesSsh => Scheme.Contains("ssh", StringComparison.Ordinal);

    /// <summary>Whether the path holds percent escapes.</summary>
    public bool IsEscaped => Form is AddressForm.Url or AddressForm.SchemeRelative;

    public static Address Of(string text)
    {
        if (WithAuthority().Match(text) is { Success: true } url)
        {
            return From(url.Groups["scheme"].Success ? AddressForm.Url : AddressForm.SchemeRelative, url, "");
        }

        if (ScpLike().Match(text) is { Success: true } scp)
        {
            return From(AddressForm.ScpLike, scp, "ssh");
        }

        if (Share().Match(text) is { Success: true } share)
        {
            return From(AddressForm.LocalPath, share, "file");
        }

        return new(AddressForm.LocalPath, "file", "", "", "", text);
    }

    /// <summary>Like <see cref="Of"/>, but a bare name is <c>host[:port]</c>.</summary>
    public static Address OfPrefix(string text) =>
        HostAlone().Match(text) is { Success: true } host ? From(AddressForm.Host, host, "") : Of(text);

    /// <summary>Whether both name the same host and port when reached by <paramref name="scheme"/>.</summary>
    public bool HasServerOf(Address other, string scheme) =>
        string.Equals(HostFor(scheme), other.HostFor(scheme), StringComparison.OrdinalIgnoreCase)
        && PortFor(scheme) == other.PortFor(scheme);

    /// <summary>The rest of the path, as written, after the whole segments of <paramref name="prefix"/>; null if it starts otherwise.</summary>
    public string? PathAfter(Address prefix)
    {
        var end = 0;
        var ignoresCase = Scheme == "file" && OperatingSystem.IsWindows();
        var comparison = ignoresCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        using var own = Segments().GetEnumerator();
        foreach (var (name, _) in prefix.Segments())
        {
            if (!own.MoveNext() || !string.Equals(own.Current.Name, name, comparison))
            {
                return null;
            }

            end = own.Current.End;
        }

        return Path[end..];
    }

    public override string ToString()
    {
        var user = User == "" ? "" : User + "@";
        var port = Port == "" ? "" : ":" + Port;
        var server = user + Host + port;
        return Form switch
        {
            AddressForm.Url => $"{Scheme}://{server}{Path}",
            AddressForm.SchemeRelative => $"//{server}{Path}",
            AddressForm.ScpLike when Port is "" or "22" => $"{user}{Host}:{Path}",
            AddressForm.ScpLike => $"ssh://{server}/{Path.TrimStart('/')}",
            _ => Host == "" ? Path : $@"\\{Host}{Path}",
        };
    }

    private static Address From(AddressForm form, Match match, string impliedScheme)
    {
        string Part(string name) => match.Groups[name].Value;
        return new(form, Part("scheme").ToLowerInvariant() + impliedScheme, Part("user"), Part("host"), Part("port"), Part("path"));
    }

    private string HostFor(string scheme) =>
        scheme == "file" && Host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? "" : Host;

    private string PortFor(string scheme) => Port == DefaultPorts.Of(scheme) ? "" : Port;

    private IEnumerable<(string Name, int End)> Segments() =>
        from match in (IsEscaped ? UrlSegment() : PathSegment()).Matches(Path)
        let name = IsEscaped ? Uri.UnescapeDataString(match.Groups[1].Value) : match.Value
        where name is not ("" or ".")
        select (name, match.Index + match.Length);

    [GeneratedRegex(
        @"^((?<scheme>[A-Za-z][A-Za-z0-9+.-]+):)?//((?<user>[^/]*)@)?(?<host>\[[^\]/]*\]|[^/:]*)(:(?<port>[^/]*))?(?<path>.*)",
        RegexOptions.Singleline
    )]
    private static partial Regex WithAuthority();

    // One letter before the colon is a Windows drive.
    [GeneratedRegex(@"^((?<user>[^/\\:@]+)@)?(?<host>\[[^\]/]*\]|[^/\\:@]{2,}):(?<path>.*)", RegexOptions.Singleline)]
    private static partial Regex ScpLike();

    [GeneratedRegex(@"^\\\\(?<host>[^\\/]+)(?<path>.*)", RegexOptions.Singleline)]
    private static partial Regex Share();

    [GeneratedRegex(@"^((?<user>[^/\\:@\s]+)@)?(?<host>\[[0-9A-Fa-f:.]+\]|\w[\w.-]*)(:(?<port>[0-9]+))?/?\z")]
    private static partial Regex HostAlone();

    [GeneratedRegex("(?:%2[Ff])*((?:(?!%2[Ff])[^/])*)")]
    private static partial Regex UrlSegment();

    [GeneratedRegex(@"[^/\\]+")]
    private static partial Regex PathSegment();
}

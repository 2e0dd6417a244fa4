namespace Externals.Model;

/// <summary>Re-points the addresses that start with one prefix, matched on whole segments, to another.</summary>
public sealed class UrlRewrite
{
    private readonly Address source;
    private readonly Address destination;

    /// <param name="from">The start of a URL, of git's <c>user@host:path</c> or of a local path; or <c>host[:port]</c>, for any scheme.</param>
    /// <param name="to">What takes its place. It may be <c>host[:port]</c> only if <paramref name="from"/> has no path.</param>
    public UrlRewrite(string from, string to)
    {
        From = from;
        To = to;
        source = Read(from);
        destination = Read(to);
        if (destination.Form == AddressForm.Host && (source.Host == "" || source.Path.Trim('/') != ""))
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                $"'{to}' is only a host, so it cannot stand for '{from}'. Give the whole new URL."
            );
        }
    }

    public string From { get; }

    public string To { get; }

    /// <summary>The re-pointed address, its rest as written; null if <paramref name="url"/> does not match.</summary>
    public string? Apply(string url)
    {
        var address = Address.Of(url);
        if (Rest(address) is not { } rest)
        {
            return null;
        }

        if (destination.Form == AddressForm.Host)
        {
            var user = destination.User == "" ? address.User : destination.User;
            var onNewHost = address with { User = user, Host = destination.Host, Port = destination.Port };
            return onNewHost.ToString();
        }

        // A user name belongs to a way of signing in: the "git" of an ssh address means nothing over https.
        var signsInAlike = destination.Scheme != "file" && destination.UsesSsh == address.UsesSsh;
        var keepsUser = destination.User == "" && source.User == "" && signsInAlike;
        var start = Start(address) with { User = keepsUser ? address.User : destination.User };
        return Extend(start, rest, address).ToString();
    }

    /// <summary>What follows <see cref="From"/> in <paramref name="url"/>, as written; null if it does not match.</summary>
    public string? Rest(string url) => Rest(Address.Of(url));

    private string? Rest(Address address) => IsOnSource(address) ? address.PathAfter(source) : null;

    private static Address Read(string text)
    {
        var address = Address.OfPrefix(text);
        var isValid =
            !text.Any(char.IsControl)
            && text == text.Trim()
            && !address.Host.StartsWith('-')
            && address.Port.All(char.IsAsciiDigit)
            && address.Form switch
            {
                AddressForm.LocalPath => IsRooted(address) || text.StartsWith('.'),

                // A URL that lacks a slash, or a git transport that runs a command.
                AddressForm.ScpLike when address is { User: "", Host: "http" or "https" or "file" } or { Path: [':', ..] } => false,
                _ => (address.Host != "" || address.Scheme == "file") && !address.Host.Any(char.IsWhiteSpace),
            };
        if (!isValid)
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                $"'{text}' is not the start of an address. Give a URL such as https://host/svn, a full path, or host[:port]."
            );
        }

        return address;
    }

    private static bool IsRooted(Address path) => path.IsEscaped || path.Host != "" || path.Path is ['/' or '\\', ..] or [_, ':', ..];

    private static Address Extend(Address start, string rest, Address origin)
    {
        if (rest == "")
        {
            return start.IsEscaped || start.Path.Length > 1 ? start with { Path = start.Path.TrimEnd('/', '\\') } : start;
        }

        if (origin.IsEscaped != start.IsEscaped)
        {
            rest = origin.IsEscaped ? UrlPaths.Unescape(rest) : UrlPaths.Escape(rest.Replace('\\', '/'));
        }

        var path = start.Path.TrimEnd('/', '\\') + (rest[0] is '/' or '\\' ? rest : "/" + rest);
        return start with { Path = start is { Form: AddressForm.ScpLike, Path: "" } ? path[1..] : path };
    }

    private bool IsOnSource(Address address)
    {
        var scheme = address.Scheme == "" ? source.Scheme : address.Scheme;
        string[] possibleSchemes = scheme == "" ? ["http", "https", "svn"] : [scheme];
        return (source.Scheme == "" || source.Scheme == scheme)
            && (source.User == "" || source.User.Split(':')[0] == address.User.Split(':')[0])
            && (scheme != "file" || IsRooted(source) == IsRooted(address))
            && possibleSchemes.Any(possible => source.HasServerOf(address, possible));
    }

    /// <summary>The destination, in the form of <paramref name="address"/> where that means the same.</summary>
    private Address Start(Address address) =>
        (address.Form, destination.Form) switch
        {
            (AddressForm.SchemeRelative, AddressForm.Url) when source.Scheme == destination.Scheme => destination with
            {
                Form = AddressForm.SchemeRelative,
            },
            (AddressForm.Url, AddressForm.SchemeRelative) => destination with { Form = AddressForm.Url, Scheme = address.Scheme },

            // Subversion takes no local paths.
            (AddressForm.Url or AddressForm.SchemeRelative, AddressForm.LocalPath) when IsRooted(destination) => Address.Of(
                UrlPaths.FromPath(To)
            ),
            _ => destination,
        };
}

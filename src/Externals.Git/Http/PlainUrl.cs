using System.Text.RegularExpressions;

namespace Externals.Git;

/// <summary>
/// An http or https address that git, curl and .NET all read alike: no query, no dot segments, and only blanks escaped.
/// </summary>
/// <param name="Scheme">In lower case.</param>
/// <param name="Host">In lower case; a name or an IPv4 address.</param>
/// <param name="Port">Empty for the scheme's default.</param>
/// <param name="Path">Without a final slash.</param>
/// <param name="HasUser">Whether a user name was written before the host.</param>
internal sealed partial record PlainUrl(string Scheme, string Host, string Port, string Path, bool HasUser)
{
    public string Server => Port.Length == 0 ? $"{Scheme}://{Host}" : $"{Scheme}://{Host}:{Port}";

    /// <summary>Null for any other address.</summary>
    public static PlainUrl? Parse(string url)
    {
        if (Shape().Match(url) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var (scheme, port) = (parts["scheme"].Value, parts["port"].Value);
        var ownPort = (scheme, port) is ("http", "80") or ("https", "443") ? "" : port;
        var plain = new PlainUrl(scheme, parts["host"].Value.ToLowerInvariant(), ownPort, parts["path"].Value, parts["user"].Success);
        return Uri.TryCreate(plain.ToString(), UriKind.Absolute, out var read) && read.Host == plain.Host ? plain : null;
    }

    /// <summary>Whether a setting for this address applies to <paramref name="other"/>, the user aside.</summary>
    public bool Covers(PlainUrl other) =>
        Server == other.Server && (other.Path + "/").StartsWith(Path + "/", StringComparison.Ordinal);

    /// <summary>Without the user and the password.</summary>
    public override string ToString() => Server + Path;

    [GeneratedRegex(
        @"^(?<scheme>https?)://(?<user>[^/@?#\\\s]*@)?(?<host>[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*)(:(?<port>[1-9][0-9]*))?"
            + @"(?<path>(/(?!\.\.?(/|\z))([A-Za-z0-9._~+-]|%20)+)*)/?\z"
    )]
    private static partial Regex Shape();
}

using System.Text;
using System.Text.RegularExpressions;

namespace Externals.Providers;

/// <summary>Keeps the passwords in a file's URLs out of the history. An undo takes them from the file as it is then.</summary>
internal static partial class StoredPasswords
{
    private const string Hidden = "***";

    public static byte[] Hide(byte[] content) => Replace(content, _ => Hidden);

    /// <param name="stored">What <see cref="Hide"/> gave.</param>
    /// <param name="present">The file now.</param>
    /// <param name="isComplete">False if a password is no longer there, so that its URL is left without one.</param>
    public static byte[] Restore(byte[] stored, byte[] present, out bool isComplete)
    {
        var known = Password().Matches(EncodingOf(present).GetString(present)).ToLookup(AccountIn, url => url.Groups["password"].Value);
        isComplete = Password().Matches(EncodingOf(stored).GetString(stored)).All(url => known.Contains(AccountIn(url)));
        return Replace(stored, url => known[AccountIn(url)].FirstOrDefault());
    }

    private static string AccountIn(Match url) => url.Groups["user"].Value + url.Groups["host"].Value;

    private static byte[] Replace(byte[] content, Func<Match, string?> passwordFor)
    {
        string Rewrite(Match url) =>
            passwordFor(url) is { } password ? $"{url.Groups["user"]}:{password}{url.Groups["host"]}" : AccountIn(url);

        var encoding = EncodingOf(content);
        var text = encoding.GetString(content);
        return Password().IsMatch(text) ? encoding.GetBytes(Password().Replace(text, Rewrite)) : content;
    }

    // Latin-1 gives every byte back as it was.
    private static Encoding EncodingOf(byte[] content) =>
        content switch
        {
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.Latin1,
        };

    [GeneratedRegex("""(?<user>://[^/:\s\[]*):(?<password>[^/ \t\r\n]*)(?<host>@[^/\s"']*)""")]
    private static partial Regex Password();
}

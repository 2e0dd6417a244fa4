using System.Globalization;
using System.Text;

namespace Externals.Git;

/// <summary>
/// Reads the two forms in which a server lists its refs (<c>git help protocol-http</c>). Anything unexpected gives null.
/// </summary>
internal static class RefAdvertisement
{
    private const int LengthDigits = 4;
    private const string Service = "# service=git-upload-pack";

    /// <summary>Asks in the second protocol for HEAD and the branches.</summary>
    public static byte[] BranchesQuestion { get; } =
        Encoding.ASCII.GetBytes(
            $"{Packet("command=ls-refs")}0001{Packet("symrefs")}{Packet("ref-prefix HEAD")}{Packet("ref-prefix refs/heads/")}0000"
        );

    /// <summary>The first protocol's answer to <c>info/refs</c>. The first ref is followed by the server's capabilities.</summary>
    public static RefListing? ReadAll(ReadOnlySpan<byte> body)
    {
        if (Sections(body) is not [[Service], [var first, .. var others]] || first.Split('\0') is not [var firstRef, var capabilities])
        {
            return null;
        }

        var lines = others.Prepend(firstRef).Select(line => line.Split(' ')).ToList();
        return lines.TrueForAll(words => words.Length == 2) ? Listing(After("symref=HEAD:", capabilities.Split(' ')), lines) : null;
    }

    /// <summary>Whether an answer to <c>info/refs</c> offers the second protocol's listing.</summary>
    public static bool OffersListing(ReadOnlySpan<byte> body) =>
        Sections(body) is [.., ["version 2", .. var capabilities]] && capabilities.Any(line => line.Split('=')[0] == "ls-refs");

    /// <summary>The answer to <see cref="BranchesQuestion"/>.</summary>
    public static RefListing? ReadBranches(ReadOnlySpan<byte> body)
    {
        if (Sections(body) is not [var section])
        {
            return null;
        }

        var lines = section.Select(line => line.Split(' ')).ToList();
        return Listing(After("symref-target:", lines.Find(words => words is [_, "HEAD", ..]) ?? []), lines);
    }

    private static RefListing? Listing(string? head, List<string[]> lines)
    {
        var areRefs = lines.TrueForAll(words => words is [{ Length: 40 or 64 } id, _, ..] && id.All(char.IsAsciiHexDigitLower));
        return areRefs ? RefListing.From(head, lines.Select(words => (words[0], words[1]))) : null;
    }

    private static string? After(string prefix, string[] words) =>
        Array.Find(words, word => word.StartsWith(prefix, StringComparison.Ordinal))?[prefix.Length..];

    private static string Packet(string line) => $"{LengthDigits + line.Length + 1:x4}{line}\n";

    /// <summary>
    /// A line starts with its length in four hex digits, and the length 0 ends a section. Null if the last is not ended.
    /// </summary>
    private static List<string[]>? Sections(ReadOnlySpan<byte> body)
    {
        List<string[]> sections = [];
        List<string> lines = [];
        while (body.Length >= LengthDigits)
        {
            var isNumber = int.TryParse(body[..LengthDigits], NumberStyles.AllowHexSpecifier, provider: null, out var length);
            if (!isNumber || length is > 0 and < LengthDigits || length > body.Length)
            {
                return null;
            }

            if (length == 0)
            {
                sections.Add([.. lines]);
                lines.Clear();
            }
            else
            {
                lines.Add(Encoding.UTF8.GetString(body[LengthDigits..length]).TrimEnd('\n'));
            }

            body = body[Math.Max(length, LengthDigits)..];
        }

        return body.IsEmpty && lines.Count == 0 ? sections : null;
    }
}

using System.Numerics;
using System.Text.RegularExpressions;

namespace Externals.Model;

/// <summary>A tag such as <c>v1.10.2</c> or <c>lib-2.0-rc1</c>: a prefix, numbers, and perhaps the suffix of a pre-release.</summary>
public sealed partial class VersionTag
{
    private readonly string name;
    private readonly string prefix;
    private readonly BigInteger[] numbers;
    private readonly string suffix;

    private VersionTag(Match match)
    {
        name = match.Value;
        prefix = match.Groups["prefix"].Value;
        numbers = [.. match.Groups["number"].Captures.Select(number => BigInteger.Parse(number.Value, provider: null))];
        suffix = match.Groups["suffix"].Value;
    }

    private bool IsPreRelease => suffix.Length > 0;

    /// <summary>
    /// The latest version that has the prefix of <paramref name="pinned"/> and is later; null if there is none.
    /// A pre-release counts only for a pin that is one itself.
    /// </summary>
    public static string? NewestAfter(string pinned, IEnumerable<string> tags)
    {
        if (Parse(pinned) is not { } present)
        {
            return null;
        }

        var candidates = tags.Select(Parse)
            .OfType<VersionTag>()
            .Where(tag => tag.prefix == present.prefix && (present.IsPreRelease || !tag.IsPreRelease));
        var newest = candidates.Aggregate(present, (best, tag) => Compare(tag, best) > 0 ? tag : best);
        return newest == present ? null : newest.name;
    }

    private static VersionTag? Parse(string name) => Syntax().Match(name) is { Success: true } match ? new VersionTag(match) : null;

    private static int Compare(VersionTag left, VersionTag right)
    {
        for (var at = 0; at < Math.Max(left.numbers.Length, right.numbers.Length); at++)
        {
            var order = left.numbers.ElementAtOrDefault(at).CompareTo(right.numbers.ElementAtOrDefault(at));
            if (order != 0)
            {
                return order;
            }
        }

        if (left.IsPreRelease != right.IsPreRelease)
        {
            return left.IsPreRelease ? -1 : 1;
        }

        return string.CompareOrdinal(Padded(left.suffix), Padded(right.suffix));
    }

    // So that rc10 comes after rc9.
    private static string Padded(string text) => Digits().Replace(text, digits => digits.Value.PadLeft(20, '0'));

    // A prefix has digits only in a word that a separator ends, as in log4net-2.0. What follows a + names a build.
    [GeneratedRegex(
        "^(?<prefix>(?:(?![Vv][0-9])[A-Za-z][A-Za-z0-9]*[-/]|[A-Za-z]+_)*[A-Za-z]*)"
            + "(?<number>[0-9]+)(?:[._](?<number>[0-9]+))*(?<suffix>[-._]?[A-Za-z][^+]*)?(?:[+].+)?$"
    )]
    private static partial Regex Syntax();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}

using System.Text.RegularExpressions;

namespace Externals.Manifests;

/// <summary>The syntax of one line of a manifest. Positions let an edit change the name or value and nothing else.</summary>
internal abstract partial record ManifestLine
{
    public static ManifestLine Parse(string text)
    {
        // A mark in mid-file comes from joining files.
        var body = text.AsSpan().TrimStart('\uFEFF').TrimStart();
        if (body.IsEmpty || body[0] is '#' or ';')
        {
            return new Nothing(IsBlank: body.IsEmpty);
        }

        if (body[0] == '[')
        {
            return ParseHeader(text);
        }

        if (SettingSyntax().Match(text) is not { Success: true } match)
        {
            return new Bad("expected [path], key = value or a comment");
        }

        var start = match.Length;
        if (ValueEnd(text, start) is not { } end)
        {
            return new Bad("a quote is not closed");
        }

        var written = text[start..end].TrimEnd();
        var key = match.Groups["key"].Value.ToLowerInvariant();

        // In a list, quotes belong to its words.
        return new Setting(key, PartKeys.IsList(key) ? written : Unquote(written), start, written.Length);
    }

    /// <summary>A value as it must be written to read back the same.</summary>
    public static string Spell(string key, string value)
    {
        string[] spellings = value.Any(char.IsControl) ? [] : [value, $"\"{value}\"", $"'{value}'"];
        return spellings.FirstOrDefault(spelling => Parse($"{key} = {spelling}") is Setting setting && setting.Value == value)
            ?? throw new ExternalsException(ErrorId.InvalidArgument, $"'{value}' cannot be written to a manifest.");
    }

    /// <summary>The name ends at the first bracket that only a comment follows, so it may hold brackets itself.</summary>
    private static ManifestLine ParseHeader(string text)
    {
        var start = text.Length - text.AsSpan(text.IndexOf('[') + 1).TrimStart().Length;
        for (var end = text.IndexOf(']', start); end > start; end = text.IndexOf(']', end + 1))
        {
            if (text.AsSpan(end + 1).TrimStart() is [] or ['#' or ';', ..])
            {
                var name = text[start..end].TrimEnd();
                return new Header(Unquote(name), start, name.Length);
            }
        }

        return new Bad("a section name must be one path between [ and ]");
    }

    /// <summary>Where the comment starts. As in ext, <c>#</c> needs no blank before it; <c>;</c> does, since URLs hold it.</summary>
    private static int? ValueEnd(string text, int start)
    {
        for (var at = start; at < text.Length; at++)
        {
            var startsWord = at == start || char.IsWhiteSpace(text[at - 1]);
            if (text[at] == '#' || (text[at] == ';' && startsWord))
            {
                return at;
            }

            if (text[at] is '"' or '\'' && startsWord)
            {
                at = text.IndexOf(text[at], at + 1);
                if (at < 0)
                {
                    return null;
                }
            }
        }

        return text.Length;
    }

    private static string Unquote(string text) =>
        text.Length > 1 && text[0] is '"' or '\'' && text.IndexOf(text[0], 1) == text.Length - 1 ? text[1..^1] : text;

    [GeneratedRegex(@"^\uFEFF?\s*(?<key>[A-Za-z][\w-]*)\s*=\s*")]
    private static partial Regex SettingSyntax();

    public sealed record Nothing(bool IsBlank) : ManifestLine;

    public sealed record Header(string Name, int Start, int Length) : ManifestLine;

    public sealed record Setting(string Key, string Value, int Start, int Length) : ManifestLine;

    public sealed record Bad(string Cause) : ManifestLine;
}

using Externals.Model;

namespace Externals.Svn;

/// <summary>A definition together with the fields that spell it.</summary>
/// <param name="RevisionFields">None, <c>-rN</c>, or <c>-r</c> and <c>N</c>.</param>
internal sealed record LineSyntax(SvnExternalEntry Entry, bool IsLegacy, Token Target, Token Url, Token[] RevisionFields)
{
    private const string Shape = "a definition is '[-r REV] URL[@PEG] TARGET' or 'TARGET [-r REV] URL'";

    /// <summary>Reads a line as libsvn does. Both results are null for a blank line or a comment.</summary>
    public static (LineSyntax? Syntax, string? Error) Read(string line, DateReader dates)
    {
        if (line.AsSpan().TrimStart(Token.WhiteSpace) is [] or ['#', ..])
        {
            return (null, null);
        }

        if (line.Contains('\0'))
        {
            return (null, "it has a NUL character, at which Subversion stops reading");
        }

        var fields = Token.Split(line, limit: 5);
        var revisionAt = fields.FindIndex(0, Math.Min(2, fields.Count), field =>
            field.Value.StartsWith("-r", StringComparison.Ordinal)
        );
        var revisionFields = RevisionFieldsAt(fields, revisionAt);
        if (fields.Except(revisionFields).ToArray() is not [var first, var second])
        {
            return (null, FieldCountError(fields.Count - revisionFields.Length, hasRevision: revisionAt >= 0));
        }

        var written = WrittenRevision(revisionFields);
        var revision = written is null ? null : RevisionText.Normalize(written, dates);
        if (written is not null && (revision is null || RevisionText.IsKeyword(revision)))
        {
            return (null, $"-r takes a number or a {{date}}, not '{Shorten(written)}'");
        }

        var isLegacy = revisionAt == 1 || (revisionAt < 0 && UrlPaths.IsAbsolute(second.Value));
        var (target, url) = isLegacy ? (first, second) : (second, first);
        var (address, peg, pegError) = isLegacy ? (url.Value, revision, null) : ReadPeg(url.Value, dates);
        var error = pegError ?? TargetError(target.Value);
        if (error is not null)
        {
            return (null, error);
        }

        var entry = new SvnExternalEntry(CanonicalTarget(target.Value), address, revision, peg);
        return (new LineSyntax(entry, isLegacy, target, url, revisionFields), null);
    }

    /// <summary>What follows <c>-r</c>, as written; null if there is no such option.</summary>
    public static string? WrittenRevision(Token[] revisionFields) =>
        revisionFields switch
        {
            [var joined] => joined.Value[2..],
            [_, var apart] => apart.Value,
            _ => null,
        };

    public static string CanonicalTarget(string target) => string.Join('/', UrlPaths.Segments(target));

    /// <summary>Why Subversion refuses <paramref name="target"/>; null if it does not.</summary>
    public static string? TargetError(string target)
    {
        if (UrlPaths.IsAbsolute(target))
        {
            return $"the URL '{Shorten(target)}' stands where the target belongs: {Shape}";
        }

        if (target.StartsWith('/'))
        {
            return $"the target '{Shorten(target)}' is an absolute path";
        }

        var segments = UrlPaths.Segments(target);
        if (segments.Length == 0)
        {
            return $"the target '{Shorten(target)}' names no folder below the one that has the property";
        }

        return segments.Contains("..") ? $"the target '{Shorten(target)}' has a '..' segment" : null;
    }

    /// <summary>Where Subversion would see a peg start; -1 if nowhere.</summary>
    public static int PegIndex(string url)
    {
        var at = url.AsSpan().LastIndexOfAny('@', '/');
        return at >= 0 && url[at] == '@' ? at : -1;
    }

    /// <summary>Keeps a message readable whatever the length of the text that it quotes.</summary>
    public static string Shorten(string text) => RepositoryUrl.Mask(text) is { Length: > 200 } masked ? masked[..200] + "..." : text;

    private static Token[] RevisionFieldsAt(List<Token> fields, int index)
    {
        if (index < 0)
        {
            return [];
        }

        var count = fields[index].Value == "-r" ? 2 : 1;
        return [.. fields.Skip(index).Take(count)];
    }

    private static string FieldCountError(int count, bool hasRevision)
    {
        if (count > 2)
        {
            return $"it has too many fields: {Shape}, a name with spaces needs quotes, and a comment needs a line of its own";
        }

        var hint = hasRevision ? ", and a target that starts with -r is written ./-r" : "";
        return $"it lacks a URL or a target: {Shape}{hint}";
    }

    private static (string Url, string? Peg, string? Error) ReadPeg(string field, DateReader dates)
    {
        var at = PegIndex(field);
        if (at < 0)
        {
            return (field, null, null);
        }

        var written = field[(at + 1)..];
        if (written == "")
        {
            return (field[..at], null, null);
        }

        var isEscapedDate = UrlPaths.IsAbsolute(field) && written is ['%', '7', 'B' or 'b', .., '%', '7', 'D' or 'd'];
        var peg = RevisionText.Normalize(isEscapedDate ? UrlPaths.Unescape(written) : written, dates);
        return peg switch
        {
            null => (field, null, $"'@{Shorten(written)}' is not a peg revision: if it is part of the URL, put another @ after it"),
            RevisionText.Head => (field[..at], null, null),
            _ => (field[..at], peg, null),
        };
    }
}

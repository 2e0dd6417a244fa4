using Externals.Model;

namespace Externals.Svn;

/// <summary>Writes lines of <c>svn:externals</c>. Each is read back before it is handed out.</summary>
public static class SvnExternalsWriter
{
    /// <summary>One line, without a line end. Blanks in the URL become percent escapes; the target is quoted where it must be.</summary>
    public static string Write(SvnExternalEntry entry, SvnExternalsFormat format = SvnExternalsFormat.Modern) =>
        WriteVerbatim(entry with { Url = EscapeUrl(entry.Url) }, format);

    /// <summary>Like <see cref="Write"/>, but the URL keeps its spelling and is quoted instead.</summary>
    public static string WriteVerbatim(SvnExternalEntry entry, SvnExternalsFormat format = SvnExternalsFormat.Modern)
    {
        var dates = DateReader.Local;
        var isLegacy = format == SvnExternalsFormat.Legacy;
        entry = Normalize(entry, dates);
        if (isLegacy && !FitsLegacy(entry))
        {
            throw Refuse(
                entry,
                "the legacy format needs an absolute URL and has no peg apart from its revision",
                "Use the modern format."
            );
        }

        var target = Token.Spell(ProtectTarget(entry.Target));
        var line = isLegacy ? $"{target} {Option(entry.Peg)}{Token.Spell(entry.Url)}" : ModernLine(entry, target);
        if (!Reads(line, entry, dates))
        {
            throw Refuse(entry, "Subversion would read the line as something else", "Choose another name.");
        }

        return line;
    }

    /// <summary>The entry as the parser would give it.</summary>
    internal static SvnExternalEntry Normalize(SvnExternalEntry entry, DateReader dates)
    {
        var revision = NormalizeRevision(entry.Revision, entry, dates);
        var peg = NormalizeRevision(entry.Peg, entry, dates);
        if (revision is not null && RevisionText.IsKeyword(revision))
        {
            if (revision != (peg ?? RevisionText.Head))
            {
                throw Refuse(entry, $"-r does not take {revision}", "Give a number or a {date}.");
            }

            revision = null;
        }

        var error = $"{entry.Target}{entry.Url}".AsSpan().ContainsAny("\r\n\0")
            ? "a line cannot hold a line end or a NUL"
            : LineSyntax.TargetError(entry.Target);
        if (error is not null)
        {
            throw Refuse(entry, error, "Give a URL, and a path below the folder that has the property.");
        }

        return new(LineSyntax.CanonicalTarget(entry.Target), entry.Url, revision, peg == RevisionText.Head ? null : peg);
    }

    internal static bool FitsLegacy(SvnExternalEntry entry) =>
        entry.EffectiveRevision == entry.Peg
        && (entry.Peg is null ? UrlPaths.IsAbsolute(entry.Url) : !RevisionText.IsKeyword(entry.Peg));

    internal static bool Reads(string line, SvnExternalEntry entry, DateReader dates) =>
        entry.Means(LineSyntax.Read(line, dates).Syntax?.Entry);

    /// <summary>Percent-escapes what would need quotes or backslashes.</summary>
    internal static string EscapeUrl(string url) =>
        string.Concat(url.Select(c => c is ' ' or '\t' or '\v' or '\f' or '"' or '\\' ? $"%{(int)c:X2}" : $"{c}"));

    /// <summary>Keeps a target from being read as a revision.</summary>
    internal static string ProtectTarget(string target) => target.StartsWith("-r", StringComparison.Ordinal) ? "./" + target : target;

    /// <summary>The peg, or the lone <c>@</c> that keeps the end of a URL from being read as one, or as an escape.</summary>
    internal static string PegSuffix(string url, string? peg) =>
        peg is not null || LineSyntax.PegIndex(url) >= 0 || url.EndsWith('\\') ? "@" + peg : "";

    internal static string Option(string? revision) => revision is null ? "" : $"-r{revision} ";

    private static string ModernLine(SvnExternalEntry entry, string spelledTarget)
    {
        var revision = entry.Revision == entry.Peg ? null : entry.Revision;
        var url = Token.Spell(entry.Url + PegSuffix(entry.Url, entry.Peg));
        return $"{Option(revision)}{url} {spelledTarget}";
    }

    private static string? NormalizeRevision(string? text, SvnExternalEntry entry, DateReader dates)
    {
        if (string.IsNullOrEmpty(text))
        {
            return null;
        }

        return RevisionText.Normalize(text, dates)
            ?? throw Refuse(entry, $"'{text}' is not a Subversion revision", "Give a number or a {date}.");
    }

    private static ExternalsException Refuse(SvnExternalEntry entry, string cause, string nextStep) =>
        new(
            ErrorId.InvalidArgument,
            $"'{LineSyntax.Shorten(entry.Target)}' cannot be written to svn:externals, because {cause}. {nextStep}"
        );
}

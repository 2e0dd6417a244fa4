using Externals.Model;

namespace Externals.Svn;

/// <summary>Gives a line another meaning by replacing only the fields that differ.</summary>
internal static class LineEditor
{
    public static string Rewrite(SvnExternalsLine line, SvnExternalEntry wanted, DateReader dates)
    {
        var old = line.Syntax ?? throw new ArgumentException("The line has no definition.", nameof(line));
        if (wanted == old.Entry)
        {
            return line.Text;
        }

        wanted = SvnExternalsWriter.Normalize(wanted, dates);
        if (wanted.Url != old.Entry.Url && old.Url.Raw == old.Url.Value)
        {
            wanted = wanted with { Url = SvnExternalsWriter.EscapeUrl(wanted.Url) };
        }

        var first = old.IsLegacy ? old.Target : old.RevisionFields.FirstOrDefault(old.Url);
        var last = old.IsLegacy ? old.Url : old.Target;
        var fields = Fields(line.Text, old, wanted);
        var edited = line.Text[..first.Start] + fields + line.Text[last.End..];

        // Odd spellings, such as a quote that is never closed, do not survive every change.
        return SvnExternalsWriter.Reads(edited, wanted, dates)
            ? edited
            : line.Text[..first.Start] + SvnExternalsWriter.WriteVerbatim(wanted);
    }

    private static string Fields(string text, LineSyntax old, SvnExternalEntry wanted)
    {
        if (!old.IsLegacy)
        {
            return Modern(text, old, wanted);
        }

        // Subversion documents relative URLs for the modern order only, so no line gains one in the legacy order.
        var staysLegacy = SvnExternalsWriter.FitsLegacy(wanted) && (wanted.Url == old.Entry.Url || UrlPaths.IsAbsolute(wanted.Url));
        return staysLegacy ? Legacy(text, old, wanted) : Reordered(text, old, wanted);
    }

    private static string Legacy(string text, LineSyntax old, SvnExternalEntry wanted) =>
        Target(old, wanted)
        + text[old.Target.End..old.RevisionFields.FirstOrDefault(old.Url).Start]
        + Option(text, old, wanted.Peg)
        + old.Url.Respell(wanted.Url);

    private static string Modern(string text, LineSyntax old, SvnExternalEntry wanted)
    {
        var revision = old.RevisionFields is [] && wanted.Revision == wanted.Peg ? null : wanted.Revision;
        var url = UrlWithPeg(old, wanted);
        return Option(text, old, revision) + url + text[old.Url.End..old.Target.Start] + Target(old, wanted);
    }

    private static string UrlWithPeg(LineSyntax old, SvnExternalEntry wanted)
    {
        var keepsUrl = wanted.Url == old.Entry.Url;
        var keepsPeg = wanted.Peg == old.Entry.Peg;
        if (keepsUrl && keepsPeg)
        {
            return old.Url.Raw;
        }

        var oldSuffix = old.Url.Value[old.Entry.Url.Length..];
        var suffix = keepsPeg && oldSuffix.Length > 1 ? oldSuffix : SvnExternalsWriter.PegSuffix(wanted.Url, wanted.Peg);
        if (keepsUrl && old.Url.Body.EndsWith(oldSuffix, StringComparison.Ordinal))
        {
            return old.Url.Opening + old.Url.Body[..^oldSuffix.Length] + suffix + old.Url.Closing;
        }

        return old.Url.Respell(wanted.Url + suffix);
    }

    private static string Reordered(string text, LineSyntax old, SvnExternalEntry wanted)
    {
        // A date keeps its spelling, since one without a zone means something else on each machine.
        var keepsPeg = wanted.Peg is not null && wanted.Peg == old.Entry.Peg;
        var peg = keepsPeg ? LineSyntax.WrittenRevision(old.RevisionFields) : wanted.Peg;
        var gap = text[old.Target.End..old.RevisionFields.FirstOrDefault(old.Url).Start];
        return Option(text, old, wanted.Revision == wanted.Peg ? null : wanted.Revision)
            + old.Url.Respell(wanted.Url + SvnExternalsWriter.PegSuffix(wanted.Url, peg))
            + gap
            + Target(old, wanted);
    }

    private static string Target(LineSyntax old, SvnExternalEntry wanted) =>
        wanted.Target == old.Entry.Target ? old.Target.Raw : old.Target.Respell(SvnExternalsWriter.ProtectTarget(wanted.Target));

    /// <summary>The <c>-r</c> option with the blanks that follow it. In both formats the URL comes next.</summary>
    private static string Option(string text, LineSyntax old, string? revision)
    {
        if (revision is null || old.RevisionFields is not [.., var number])
        {
            return SvnExternalsWriter.Option(revision);
        }

        var field = old.RevisionFields.Length == 1 ? "-r" + revision : revision;
        var spelled = revision == old.Entry.Revision ? number.Raw : number.Respell(field);
        return text[old.RevisionFields[0].Start..number.Start] + spelled + text[number.End..old.Url.Start];
    }
}

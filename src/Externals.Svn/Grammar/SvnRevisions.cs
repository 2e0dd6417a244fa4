using System.Globalization;
using Externals.Model;

namespace Externals.Svn;

/// <summary>Revisions as Subversion takes them: a number, or a date in braces.</summary>
public static class SvnRevisions
{
    public static string Normalize(string written)
    {
        if (Revisions.Number(written.TrimStart('r', 'R')) is { } number)
        {
            return Revisions.Text(number);
        }

        if (written is ['{', .., '}'])
        {
            return written;
        }

        throw new ExternalsException(
            ErrorId.InvalidArgument,
            $"'{written}' is no Subversion revision. "
                + "Give a number, or a date in braces and, for PowerShell, in quotes: '{2024-03-01}'."
        );
    }

    public static string At(DateTimeOffset instant) =>
        instant.UtcDateTime.ToString("{yyyy-MM-ddTHH:mm:ss.ffffffZ}", CultureInfo.InvariantCulture);

    /// <summary>A date with no zone would mean another moment on a colleague's machine.</summary>
    public static string WithTimeZone(string revision)
    {
        if (revision is not ['{', .. var date, '}'] || DateReader.Local.Read(date) is not { } instant)
        {
            return revision;
        }

        if (instant > DateTime.UtcNow)
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                $"{revision} is yet to come, so the external would go on changing until then. Give a past date, or a revision."
            );
        }

        return RevisionText.Normalize(revision) ?? revision;
    }
}

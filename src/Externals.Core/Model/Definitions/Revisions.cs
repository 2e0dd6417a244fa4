using System.Globalization;

namespace Externals.Model;

/// <summary>Revisions as people write them.</summary>
public static class Revisions
{
    /// <summary>Null for what means the tip: nothing, or HEAD.</summary>
    public static string? Pin(string? written) =>
        string.IsNullOrWhiteSpace(written) || written.Equals("HEAD", StringComparison.OrdinalIgnoreCase) ? null : written;

    /// <summary>The same, as <paramref name="scm"/> takes it.</summary>
    public static string? Pin(string? written, Scm? scm)
    {
        var revision = Pin(written);
        return revision is not null && scm == Scm.Svn ? ForSvn(revision) : revision;
    }

    /// <summary>A Subversion revision as a plain number or a date in braces.</summary>
    public static string ForSvn(string written)
    {
        if (Number(written.TrimStart('r', 'R')) is { } number)
        {
            return Text(number);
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

    public static long? Number(string? revision) =>
        long.TryParse(revision, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    public static string Text(long number) => number.ToString(CultureInfo.InvariantCulture);

    public static string At(DateTimeOffset instant) =>
        instant.UtcDateTime.ToString("{yyyy-MM-ddTHH:mm:ss.ffffffZ}", CultureInfo.InvariantCulture);

    /// <summary>A git commit id cut to the length that people read.</summary>
    public static string? Brief(string? revision) =>
        revision is { Length: >= 40 } && revision.All(char.IsAsciiHexDigit) ? revision[..7] : revision;
}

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
        return revision is not null && scm is { } known ? known.Conventions().NormalizeRevision(revision) : revision;
    }

    public static long? Number(string? revision) =>
        long.TryParse(revision, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    public static string Text(long number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>A commit id cut to the length that people read.</summary>
    public static string? Brief(string? revision) =>
        revision is { Length: >= 40 } && revision.All(char.IsAsciiHexDigit) ? revision[..7] : revision;
}

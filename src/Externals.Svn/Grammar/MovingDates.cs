using Externals.Model;

namespace Externals.Svn;

/// <summary>Finds dates that do not name one past moment: those with no zone, those that count back from now, and those to come.</summary>
internal static class MovingDates
{
    public static bool AreIn(Definition definition)
    {
        if (definition.Revision is not ['{', .., '}'] && definition.PegRevision is not ['{', .., '}'])
        {
            return false;
        }

        var now = DateTimeOffset.UtcNow;
        var here = new DateReader(now, TimeZoneInfo.Utc);
        var elsewhere = new DateReader(now.AddDays(2), TimeZoneInfo.CreateCustomTimeZone("East", TimeSpan.FromHours(5), null, null));
        var dates = Read(definition, here);
        return !dates.SequenceEqual(Read(definition, elsewhere))
            || dates.Any(date => date is ['{', .. var text, '}'] && here.Read(text) > now.UtcDateTime);
    }

    /// <summary>A property's dates are in UTC once it is parsed, so its line is read again.</summary>
    private static string?[] Read(Definition definition, DateReader dates)
    {
        if (definition is { Source: DefinitionKind.SvnProperty, Text: { } line })
        {
            var entry = new SvnExternalsLine(1, line, "", dates).Entry;
            return [entry?.Revision, entry?.Peg];
        }

        return [RevisionText.Normalize(definition.Revision ?? "", dates)];
    }
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace Externals.Svn;

/// <summary>Reads the dates that Subversion accepts in braces. One without a zone is in <paramref name="Zone"/>.</summary>
internal sealed partial record DateReader(DateTimeOffset Now, TimeZoneInfo Zone)
{
    private const string Day = "(?<y>[0-9]{4})-(?<M>[0-9]{1,2})-(?<d>[0-9]{1,2})";
    private const string Time = @"(?<h>[0-9]{1,2}):(?<m>[0-9]{2})(:(?<s>[0-9]{2})(\.(?<f>[0-9]{1,6}))?)?";
    private const string CompactDay = "(?<y>[0-9]{4})(?<M>[0-9]{2})(?<d>[0-9]{2})";
    private const string CompactTime = @"(?<h>[0-9]{2})(?<m>[0-9]{2})((?<s>[0-9]{2})(\.(?<f>[0-9]{1,6}))?)?";
    private const string Hours = "(?<zone>[+-])(?<oh>[0-9]{2})";
    private const string Minutes = "(?<om>[0-9]{2})";

    private static readonly string[] Numbers =
    [
        "zero",
        "one",
        "two",
        "three",
        "four",
        "five",
        "six",
        "seven",
        "eight",
        "nine",
        "ten",
        "eleven",
        "twelve",
    ];

    public static DateReader Local => At(TimeProvider.System);

    public static DateReader At(TimeProvider clock) => new(clock.GetUtcNow(), clock.LocalTimeZone);

    /// <summary>The instant in UTC; null if <paramref name="text"/> is no date.</summary>
    public DateTime? Read(string text)
    {
        try
        {
            if (Calendar().Match(text) is { Success: true } date)
            {
                return FromFields(date.Groups);
            }

            var ago = Ago().Match(text);
            return ago.Success ? Before(ago.Groups["count"].Value, ago.Groups["unit"].Value) : null;
        }
        catch (ArgumentOutOfRangeException)
        {
            // The calendar has no such day.
            return null;
        }
    }

    private DateTime? FromFields(GroupCollection fields)
    {
        int Field(string name) => fields[name].Success ? int.Parse(fields[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var day = fields["y"].Success ? new DateTime(Field("y"), Field("M"), Field("d")) : TimeZoneInfo.ConvertTime(Now, Zone).Date;
        if (Field("h") > 23 || Field("m") > 59 || Field("s") > 60 || Field("oh") > 23 || Field("om") > 59)
        {
            return null;
        }

        var time =
            day
            + new TimeSpan(Field("h"), Field("m"), Field("s"))
            + TimeSpan.FromTicks(long.Parse(fields["f"].Value.PadRight(7, '0'), CultureInfo.InvariantCulture));
        var offset = fields["zone"].Success ? new TimeSpan(Field("oh"), Field("om"), 0) : Zone.GetUtcOffset(time);
        if (time < DateTime.UnixEpoch)
        {
            return null;
        }

        return fields["zone"].Value == "-" ? time + offset : time - offset;
    }

    private DateTime? Before(string number, string unit)
    {
        var now = Now.UtcDateTime;
        var count = int.TryParse(number, CultureInfo.InvariantCulture, out var digits) ? digits : Array.IndexOf(Numbers, number);
        var then = unit switch
        {
            "year" => now.AddYears(-count),
            "month" => now.AddMonths(-count),
            "week" => now.AddDays(-7.0 * count),
            "day" => now.AddDays(-count),
            "hour" => now.AddHours(-count),
            _ => now.AddMinutes(-count),
        };
        return count < 0 || then < DateTime.UnixEpoch ? null : then;
    }

    [GeneratedRegex(
        $@"^({Day}(T{Time}((?<zone>Z)|{Hours}(:?{Minutes})?)?| {Time}( {Hours}{Minutes}?)?)?|{CompactDay}(T{CompactTime}((?<zone>Z)|{Hours}{Minutes}?)?)?|{Time})\z",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Calendar();

    [GeneratedRegex(@"^ *(?<count>[^ ]+) +(?<unit>year|month|week|day|hour|minute|min)s? +ago *\z")]
    private static partial Regex Ago();
}

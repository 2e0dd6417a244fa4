using System.Text.Json;
using Externals.Svn;

namespace Externals.Tests.SvnExternals;

public sealed record LibsvnItem(string Target, string Url, string ResolvedUrl, string Revision, string PegRevision);

/// <summary>A value, and what the parser and the URL resolver of libsvn 1.14.2 made of it on Linux, in UTC.</summary>
public sealed record LibsvnCase(string Id, string Text, string ParentUrl, string RepositoryRoot, bool Valid, LibsvnItem[] Items)
{
    public static TimeProvider Utc { get; } = new FixedClock(TimeZoneInfo.Utc);

    public static LibsvnCase[] Load(string file) =>
        JsonSerializer.Deserialize<LibsvnCase[]>(
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Data", file)),
            JsonSerializerOptions.Web
        );

    public static IEnumerable<LibsvnCase> AllValid() =>
        Load("svn-externals-cases.json").Concat(Load("svn-externals-generated.json")).Where(c => c.Valid);

    public SvnExternalsValue Parse() => SvnExternalsValue.Parse(Text, Utc);
}

public sealed class FixedClock(TimeZoneInfo zone) : TimeProvider
{
    public override TimeZoneInfo LocalTimeZone => zone;

    public override DateTimeOffset GetUtcNow() => new(2021, 3, 10, 23, 30, 0, TimeSpan.Zero);
}

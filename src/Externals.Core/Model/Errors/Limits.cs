using System.Globalization;

namespace Externals;

/// <summary>The bounds past which input is refused.</summary>
public static class Limits
{
    /// <summary>The size of a manifest, or of one <c>svn:externals</c> value.</summary>
    public const int DefinitionBytes = 16 * 1024 * 1024;

    /// <summary>The lines of one. Each costs memory, however short it is.</summary>
    public const int DefinitionLines = 1_000_000;

    /// <summary>The sections of a manifest.</summary>
    public const int Sections = 250_000;

    /// <summary>The characters of a path, URL or other value in a definition.</summary>
    public const int ValueLength = 8192;

    public const int Nesting = 32;

    public static TimeSpan RegexMatch { get; } = TimeSpan.FromSeconds(1);

    /// <summary>How long a server may stay silent: five minutes, or <c>EXTERNALS_TIMEOUT</c> seconds.</summary>
    public static TimeSpan Stall =>
        TimeSpan.FromSeconds(
            int.TryParse(Environment.GetEnvironmentVariable("EXTERNALS_TIMEOUT"), CultureInfo.InvariantCulture, out var seconds)
            && seconds > 0
                ? Math.Min(seconds, 86_400)
                : 300
        );
}

using System.Text.RegularExpressions;
using Externals.Model;
using Externals.Platform;

namespace Externals.Manifests;

/// <summary>The kinds of main project that have a customary place for externals.</summary>
public static partial class ProjectTypes
{
    private static readonly ProjectType[] All =
    [
        new(
            "rails",
            root => Says(root, "config/application.rb", RailsApplication()) || Says(root, "config/boot.rb", RailsModule()),
            name => name == "rails" ? "vendor/rails" : $"vendor/plugins/{name}"
        ),
    ];

    public static IEnumerable<string> Names => All.Select(type => type.Name);

    public static string? Detect(string root) => All.FirstOrDefault(type => type.Describes(root))?.Name;

    public static string DefaultPath(string? type, string repositoryName) =>
        All.FirstOrDefault(known => known.Name.Equals(type, StringComparison.OrdinalIgnoreCase))?.PathFor(repositoryName)
        ?? repositoryName;

    private static bool Says(string root, string file, Regex pattern) =>
        TextFile.Read(RelativePath.Under(root, file)) is { } text && pattern.IsMatch(text.ToString());

    [GeneratedRegex(@"<\s*(::)?Rails::Application\b")]
    private static partial Regex RailsApplication();

    [GeneratedRegex(@"^[ \t]*module[ \t]+Rails\b", RegexOptions.Multiline)]
    private static partial Regex RailsModule();

    private sealed record ProjectType(string Name, Func<string, bool> Describes, Func<string, string> PathFor);
}

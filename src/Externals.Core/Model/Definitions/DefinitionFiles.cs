namespace Externals.Model;

/// <summary>The names of the files that hold definitions.</summary>
public static class DefinitionFiles
{
    public const string Manifest = ".externals";

    public const string GitModules = ".gitmodules";

    public static IReadOnlyList<string> All { get; } = [Manifest, GitModules];
}

namespace Externals.Model;

/// <summary>The names of the files that hold definitions.</summary>
public static class DefinitionFiles
{
    public const string Manifest = ".externals";


    public static IEnumerable<string> All =>
        KnownConventions.OfSources.Where(source => !source.IsProperty).Select(source => source.Name);
}

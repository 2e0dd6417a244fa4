namespace Externals.Model;

/// <summary>The names of the files that hold definitions.</summary>
public static class DefinitionFiles
{
    public const string Manifest = ".externals";

    /// <summary>What only this workspace wants. It lies in the main project's SCM folder.</summary>
    public const string LocalChoices = "externals-local";


    public static IEnumerable<string> All =>
        KnownConventions.OfSources.Where(source => !source.IsProperty).Select(source => source.Name);
}

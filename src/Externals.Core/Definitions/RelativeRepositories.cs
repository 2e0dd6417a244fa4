using Externals.Checkouts;
using Externals.Urls;

namespace Externals.Definitions;

/// <summary>
/// Decides where a manifest's relative repository starts: from the project's folder if a repository lies there, and otherwise from the
/// address that the project was checked out from. The second is also what it means when the project is read with no checkout.
/// </summary>
internal sealed class RelativeRepositories(Scms scms)
{
    public IReadOnlyList<Definition> Resolve(IReadOnlyList<Definition> definitions)
    {
        var resolved = new Dictionary<Definition, Definition>(ReferenceEqualityComparer.Instance);
        foreach (var group in definitions.Where(LeadsNowhereOnDisk).GroupBy(definition => definition.Owner))
        {
            if (AddressOf(group.Key) is not { } address)
            {
                continue;
            }

            var checkouts = scms.Observe([.. group.Select(PlaceOf)], Look.Identity);
            foreach (var (definition, _) in group.Zip(checkouts).Where(pair => !IsFromDisk(pair.First, pair.Second)))
            {
                resolved[definition] = definition.StartingFrom(address);
            }
        }

        return [.. definitions.Select(definition => resolved.GetValueOrDefault(definition, definition))];
    }

    private static bool LeadsNowhereOnDisk(Definition definition)
    {
        if (definition is not { HasRelativePath: true, Problem: null } || DefinitionChecks.PathProblem(definition) is not null)
        {
            return false;
        }

        var path = Addresses.Resolve(definition.Repository, null, null, definition.Owner.Folder);
        return ScmDetection.FromDisk(path) is null;
    }

    private static Wanted PlaceOf(Definition definition) => new(definition.FullName, definition.Scm, definition.Url);

    /// <summary>A checkout keeps its repository while that is away, as on a drive that is not mounted.</summary>
    private static bool IsFromDisk(Definition definition, Checkout checkout) =>
        (checkout.Url, definition.Url) is ({ } present, { } wanted)
        && RepositoryUrl.Identity(present) == RepositoryUrl.Identity(wanted);

    private string? AddressOf(Project owner)
    {
        if (owner.Definition is { } definition)
        {
            return definition.Url;
        }

        return owner.Scm is null ? null : scms.Observe(Layout.Main(owner)).Url;
    }
}

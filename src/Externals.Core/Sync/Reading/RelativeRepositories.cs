using Externals.Model;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>
/// Decides where a manifest's relative repository starts: from the project's folder if a repository lies there, and otherwise from the
/// address that the project was checked out from. The second is also what it means when the project is read with no checkout.
/// </summary>
internal sealed class RelativeRepositories(Scms scms)
{
    public IReadOnlyList<Definition> Resolve(IReadOnlyList<Definition> definitions)
    {
        var resolved = new Dictionary<Definition, Definition>(ReferenceEqualityComparer.Instance);
        var byOwner = definitions.Where(LeadsNowhereOnDisk).GroupBy(definition => definition.Owner);
        foreach (var group in byOwner)
        {
            var address = AddressOf(group.Key);
            if (address is null)
            {
                continue;
            }

            var checkouts = scms.Observe([.. group.Select(PlaceOf)], CheckoutDetails.Identity);
            foreach (var (definition, checkout) in group.Zip(checkouts))
            {
                if (!IsFromDisk(definition, checkout))
                {
                    resolved[definition] = definition.StartingFrom(address);
                }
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
        definition.Url is { } wanted
        && checkout.Url is { } present
        && RepositoryUrl.Identity(present) == RepositoryUrl.Identity(wanted);

    private string? AddressOf(Project owner)
    {
        if (owner.Definition is { } definition)
        {
            return definition.Url;
        }

        return owner.Scm is null ? null : scms.Observe(Wanted.ForMain(owner)).Url;
    }
}

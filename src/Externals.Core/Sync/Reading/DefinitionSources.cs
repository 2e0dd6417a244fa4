using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>Reads the definitions of every kind from working copies.</summary>
public sealed class DefinitionSources(Run run, Scms scms, IReadOnlyList<IDefinitionSource> all)
{
    public IReadOnlyList<IDefinitionSource> All => all;

    public IDefinitionSource this[DefinitionKind kind] => all.First(source => source.Kind == kind);

    public IEnumerable<IDefinitionFile> Files => all.OfType<IDefinitionFile>();

    /// <summary>The kind of definition that a project of this SCM keeps on its folders; null if it has none.</summary>
    public IDefinitionProperty? PropertyOf(Scm? scm) =>
        all.OfType<IDefinitionProperty>().FirstOrDefault(source => source.Kind.Conventions().Scm == scm);

    /// <summary>
    /// What these projects define themselves. An external's files are read only with <paramref name="recurse"/>, its properties
    /// always.
    /// </summary>
    public Reading Read(IReadOnlyList<Project> owners, bool recurse)
    {
        bool IsRead(Project owner, DefinitionKind kind) => recurse || owner.Definition is null || kind.Conventions().IsProperty;
        var reading = Reading.Join(all.Select(source => source.Read([.. owners.Where(owner => IsRead(owner, source.Kind))])));
        var main =
            recurse && owners.Count > 0 ? new Lazy<Checkout>(() => scms.Observe(Wanted.ForMain(owners[0].Lineage.Last()))) : null;
        var definitions = DefinitionChecks.Apply(new RelativeRepositories(scms).Resolve(reading.Definitions), main);
        definitions = WithLocalChoices(definitions);
        var readdressed = definitions.Where(definition => definition.Local?.Repository is not null);
        var ownUrls = definitions
            .Where(definition => definition.Owner.Definition is null)
            .Concat(readdressed.Select(definition => definition.InForce()))
            .Select(definition => definition.Url)
            .OfType<string>();
        foreach (var url in ownUrls)
        {
            scms.Trust(url);
        }

        return reading with { Definitions = definitions };
    }

    /// <summary>The definitions of a project and of the externals that are on disk, each followed by its own.</summary>
    public Reading ReadTree(Project top, bool recurse)
    {
        var levels = new List<Reading>();
        IReadOnlyList<Project> owners = [top];
        while (owners.Count > 0)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            var level = Read(owners, recurse);
            levels.Add(level);
            owners = [.. level.Definitions.Where(CanBeEntered).Select(OnDisk)];
        }

        return Reading.Join(levels).InTreeOrder(top);
    }

    /// <summary>
    /// The branch that the main project is on, as <see cref="OverrideEntry.WhileOn"/> names it; null if it is on none.
    /// </summary>
    public string? BranchOf(Project main)
    {
        var checkout = scms.Observe(Wanted.ForMain(main));
        if (checkout.Url is { } url && checkout.Scm.FolderAddresses()?.RootOf(checkout) is { } root)
        {
            return UrlPaths.PathBelow(root, url);
        }

        return checkout.Branch;
    }

    /// <summary>An external as a project, with the SCM that its folder really has.</summary>
    public static Project OnDisk(Definition definition) => definition.AsProject(ScmFolder.KindAt(definition.FullName, definition.Scm));

    /// <summary>Stand-ins for those of a project's remembered paths that are safe and still hold a checkout.</summary>
    public static IEnumerable<Definition> CheckoutsAt(Project owner, DefinitionKind kind, IEnumerable<string> paths) =>
        paths
            .Select(path => new Definition(owner, kind, path, ""))
            .Where(external => DefinitionChecks.PathProblem(external) is null && ScmFolder.KindAt(external.FullName) is not null);

    private IReadOnlyList<Definition> WithLocalChoices(IReadOnlyList<Definition> definitions)
    {
        if (definitions.Count == 0)
        {
            return definitions;
        }

        var main = definitions[0].Owner.Lineage.Last();
        var choices = LocalFile.Read(main);
        var branch = choices.Overrides.Exists(entry => entry.WhileOn is not null) ? BranchOf(main) : null;
        return [.. definitions.Select(definition => choices.ApplyTo(definition, branch))];
    }

    private static bool CanBeEntered(Definition definition) =>
        definition is { Problem: null, IsSubmodule: false } && Directory.Exists(definition.FullName);
}

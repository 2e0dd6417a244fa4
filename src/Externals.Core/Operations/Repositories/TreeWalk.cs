using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>The definitions of a tree in tree order, and the snapshot of each project that was read, by its path.</summary>
internal sealed record Walked(Reading Reading, IReadOnlyDictionary<string, Snapshot> Snapshots);

/// <summary>Follows definitions from repository to repository, a level at a time and each level in parallel.</summary>
internal sealed class TreeWalk(TreeReader treeReader, Reach reach, bool recurse)
{
    // Two externals that each pull in the same two, and so on, make a tree that doubles at every level without being a cycle.
    private const int MostDefinitions = 200_000;

    /// <summary>Chooses the revision at which an external is read. By default that is what its definition says today.</summary>
    public Func<Wanted, Wanted> Pin { get; init; } = wanted => wanted;

    private Run Run => treeReader.Workspace.Run;

    /// <param name="main">The main project.</param>
    /// <param name="top">Its tree; null if it is in no repository.</param>
    /// <param name="own">What it defines, if that is not to be taken from <paramref name="top"/>.</param>
    public Walked From(Project main, Snapshot? top, Reading? own = null)
    {
        var snapshots = new Dictionary<string, Snapshot>();
        if (top is not null)
        {
            snapshots[""] = top;
        }

        var mainCheckout = recurse ? new Lazy<Checkout>(AsCheckout(main, top)) : null;
        var level = own ?? treeReader.DefinitionsIn(top!, main, readsFiles: true);
        var ownUrls = level.Definitions.Select(definition => definition.Url).OfType<string>().ToList();
        foreach (var url in ownUrls)
        {
            treeReader.Workspace.Scms.Trust(url);
        }

        var levels = new List<Reading>();
        while (level.Definitions.Count + level.Problems.Count > 0)
        {
            if (levels.Append(level).Sum(reading => reading.Definitions.Count) > MostDefinitions)
            {
                throw new ExternalsException(
                    ErrorId.LimitExceeded,
                    $"'{main.Root}' pulls in more than {MostDefinitions} externals. Give a subfolder as -Root."
                );
            }

            var visits = Run.Map(DefinitionChecks.Apply(level.Definitions, mainCheckout), Follow);
            foreach (var visit in visits)
            {
                if (visit.Snapshot is not null)
                {
                    snapshots.TryAdd(visit.Definition.Path, visit.Snapshot);
                }
            }

            levels.Add(level with { Definitions = [.. visits.Select(visit => visit.Definition)] });
            level = Reading.Join(visits.Select(visit => visit.Nested));
        }

        return new Walked(Reading.Join(levels).InTreeOrder(main), snapshots);
    }

    private static Checkout AsCheckout(Project main, Snapshot? top) =>
        new(Presence.Checkout, main.Scm)
        {
            Url = top?.Origin.Url,
            Branch = top?.Origin.Branch,
            DefaultBranch = top?.Origin.DefaultBranch,
        };

    private Visit Follow(Definition definition)
    {
        var skipped = new Visit(definition, null, Reading.Empty);
        if (definition.Problem is not null || definition.IsSubmodule || !NeedsReading(definition.Scm))
        {
            return skipped;
        }

        try
        {
            var wanted = treeReader.AddressOf(definition);
            if (!NeedsReading(wanted.Scm))
            {
                return skipped;
            }

            var withScm = definition with { Scm = wanted.Scm };
            var snapshot = treeReader.Read(Pin(wanted), reach);
            var nested = treeReader.DefinitionsIn(snapshot, withScm.AsProject(withScm.Scm), readsFiles: recurse);
            return new Visit(withScm, snapshot, nested);
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            Run.Cancellation.ThrowIfCancellationRequested();
            return new Visit(definition with { Problem = ExternalsException.From(error) }, null, Reading.Empty);
        }
    }

    // Without properties, only its files and its manifest are a reason to fetch a tree.
    private bool NeedsReading(Scm? scm) =>
        recurse || reach.ListsItems || scm is null || treeReader.Workspace.Sources.PropertyOf(scm) is not null;

    /// <summary>One external, its tree if that was read, and what it defines in turn.</summary>
    private sealed record Visit(Definition Definition, Snapshot? Snapshot, Reading Nested);
}

using Externals.Checkouts;
using Externals.Definitions;
using Externals.Running;

namespace Externals.Remote;

/// <summary>The definitions of a tree in tree order, and the snapshot of each project that was read, by its path.</summary>
internal sealed record Walked(Reading Reading, IReadOnlyDictionary<string, Snapshot> Snapshots);

/// <summary>Follows definitions from repository to repository, a level at a time and each level in parallel.</summary>
internal sealed class TreeWalk(Trees trees, Reach reach, bool recurse)
{
    // Two externals that each pull in the same two, and so on, make a tree that doubles at every level without being a cycle.
    private const int MostDefinitions = 200_000;

    private Run Run => trees.Workspace.Run;

    /// <param name="main">The main project.</param>
    /// <param name="top">Its tree; null if it is in no repository.</param>
    /// <param name="own">What it defines, if that is not to be taken from <paramref name="top"/>.</param>
    public Walked From(Project main, Snapshot? top, Reading? own = null)
    {
        var snapshots = new Dictionary<string, Snapshot>(top is null ? [] : [new("", top)]);
        var source = !recurse
            ? null
            : new Lazy<Checkout>(
                new Checkout(Presence.Checkout, main.Scm)
                {
                    Url = top?.Origin.Url,
                    Branch = top?.Origin.Branch,
                    DefaultBranch = top?.Origin.DefaultBranch,
                }
            );
        var level = own ?? trees.DefinitionsIn(top!, main, readsFiles: true);
        level.Definitions.Select(definition => definition.Url).OfType<string>().ToList().ForEach(trees.Workspace.Scms.Trust);
        var levels = new List<Reading>();
        while (level.Definitions.Count + level.Problems.Count > 0)
        {
            if (levels.Append(level).Sum(reading => reading.Definitions.Count) > MostDefinitions)
            {
                throw new ExternalsException(
                    ErrorId.LimitExceeded,
                    $"'{main.Root}' pulls in more than {MostDefinitions} externals. Read a folder further down."
                );
            }

            var visits = Run.Map(DefinitionChecks.Apply(level.Definitions, source), Follow);
            foreach (var visit in visits.Where(visit => visit.Snapshot is not null))
            {
                snapshots.TryAdd(visit.Definition.Path, visit.Snapshot!);
            }

            levels.Add(level with { Definitions = [.. visits.Select(visit => visit.Definition)] });
            level = Reading.Join(visits.Select(visit => visit.Nested));
        }

        return new Walked(Reading.Join(levels).InTreeOrder(main), snapshots);
    }

    private (Definition Definition, Snapshot? Snapshot, Reading Nested) Follow(Definition definition)
    {
        // git has no properties, so only its files and its manifest are a reason to fetch it.
        bool IsNeeded(Scm? scm) => scm != Scm.Git || recurse || reach.ListsItems;
        try
        {
            if (
                definition is { Problem: null, Source: not DefinitionKind.GitModule }
                && IsNeeded(definition.Scm)
                && trees.AddressOf(definition) is var wanted
                && IsNeeded(wanted.Scm)
            )
            {
                var (known, snapshot) = (definition with { Scm = wanted.Scm }, trees.Read(wanted, reach));
                return (known, snapshot, trees.DefinitionsIn(snapshot, known.AsProject(known.Scm), readsFiles: recurse));
            }

            return (definition, null, Reading.Empty);
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            Run.Cancellation.ThrowIfCancellationRequested();
            return (definition with { Problem = ExternalsException.From(error) }, null, Reading.Empty);
        }
    }
}

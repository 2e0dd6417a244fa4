using System.Collections.Concurrent;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>An external that now matches its definition, or was left alone on purpose.</summary>
public sealed record Outcome(Definition Definition, Wanted Wanted, StepResult StepResult);

/// <summary>
/// Makes externals match their definitions, in waves: those that wait for no other are observed together and changed in parallel,
/// and what they define in turn joins the next wave.
/// </summary>
public sealed class Reconciler(Run run, Scms scms, DefinitionSources sources)
{
    /// <param name="chosen">The externals to work on; what they define is followed.</param>
    /// <param name="known">Every definition that has been read, to tell what lies inside what.</param>
    /// <param name="policy">How.</param>
    /// <param name="remembers">False when the chosen definitions are not written yet, so that the caller remembers them once they are.</param>
    public IReadOnlyList<Outcome> Reconcile(
        IReadOnlyList<Definition> chosen,
        IReadOnlyList<Definition> known,
        Policy policy,
        bool remembers = true
    )
    {
        var layout = new Layout(known.Concat(chosen));
        var outcomes = new List<Outcome>();

        // A nested definition may be about to change, so it is read again after its owner.
        var chosenPaths = chosen.Select(definition => definition.Path).ToHashSet();
        var pending = chosen
            .Where(definition => definition.Source != DefinitionKind.GitModule)
            .Where(definition =>
                !chosenPaths.Contains(definition.Owner.Path) || !(policy.Recurse || definition.Source == DefinitionKind.SvnProperty)
            )
            .ToList();
        while (pending.Count > 0)
        {
            var paths = pending
                .Where(definition => definition.Problem is null)
                .Select(definition => definition.Path)
                .ToHashSet(RelativePath.Comparer);
            var waits = pending.ToLookup(definition => RelativePath.Ancestors(definition.Path).Any(paths.Contains));
            var done = RunWave([.. waits[false]], layout, policy);
            outcomes.AddRange(done);
            Settle(done, layout, definition => !policy.IsExport && (remembers || !chosenPaths.Contains(definition.Path)));
            pending = [.. waits[true], .. ReadNested(done, layout, known, policy)];
        }

        return outcomes;
    }

    private List<Outcome> RunWave(IReadOnlyList<Definition> wave, Layout layout, Policy policy)
    {
        var ready = run.Map(wave, definition => Prepare(definition, layout, policy)).OfType<Job>().ToList();
        var details = policy.IsExport ? CheckoutDetails.Identity : CheckoutDetails.Revisions;
        var observe = Observer([.. ready.Select(job => job.Wanted)], details);
        var done = new ConcurrentDictionary<int, Outcome>();

        // Subversion needs the most round trips, so it starts first.
        var order = Enumerable
            .Range(0, ready.Count)
            .OrderBy(index => run.ThrottleLimit > 1 && ready[index].Wanted.Scm != Scm.Svn)
            .ToList();
        run.ForEach(
            policy.IsExport ? "Exporting externals" : "Updating externals",
            order,
            index => ready[index].Definition.Path,
            index =>
            {
                var (definition, wanted) = ready[index];
                var checkout = observe(index);
                run.Attempt(definition, () =>
                {
                    if (Perform(ready[index], checkout, policy) is not { } result)
                    {
                        return;
                    }

                    done[index] = new Outcome(definition, wanted, result);
                    if (!policy.IsQuiet)
                    {
                        run.Reporter.Emit(
                            Results.Of(definition.Owner.Root, definition.Path, wanted.Scm, checkout.Revision, result)
                        );
                    }
                });
            }
        );
        return [.. done.OrderBy(pair => pair.Key).Select(pair => pair.Value)];
    }

    private StepResult? Perform(Job job, Checkout checkout, Policy policy)
    {
        var project = job.Definition.AsProject(job.Wanted.Scm);
        try
        {
            return new ProjectSync(run, scms, sources).Perform(project, job.Wanted, checkout, policy);
        }
        catch (ExternalsException error) when (error.Id == ErrorId.RepositoryNotFound && job.Definition.IsFolderRelative)
        {
            throw error.Advise(
                $"'{job.Definition.Repository}' starts from its folder's URL, which differs between branches; '^/' does not."
            );
        }
    }

    /// <summary>Observes all the places of an SCM when the first of them is needed, so that one SCM's requests need not wait for the other's disk.</summary>
    private Func<int, Checkout> Observer(IReadOnlyList<Wanted> places, CheckoutDetails details)
    {
        Dictionary<int, Checkout> Observe(IEnumerable<int> share) =>
            share.Zip(scms.Observe([.. share.Select(index => places[index])], details)).ToDictionary();
        var shares = Enumerable
            .Range(0, places.Count)
            .GroupBy(index => places[index].Scm!.Value)
            .ToDictionary(share => share.Key, share => new Lazy<Dictionary<int, Checkout>>(() => Observe(share)));
        return index => shares[places[index].Scm!.Value].Value[index];
    }

    private Job? Prepare(Definition definition, Layout layout, Policy policy)
    {
        Job? job = null;
        run.Attempt(definition, () =>
        {
            // The wave before may have checked out a link on the way to this one.
            if ((definition.Problem ?? DefinitionChecks.PathProblem(definition)) is { } problem)
            {
                throw problem;
            }

            var scm = definition.Scm
                ?? ScmFolder.KindAt(definition.FullName)
                ?? scms.Detect(policy.Adjust(layout.Of(definition)).Url!);
            scms.Recover(definition.FullName, () =>
                policy.IsQuiet || run.Reporter.Approve(definition.Path, "Clear up after an interrupted update")
            );
            job = new Job(definition with { Scm = scm }, policy.Adjust(layout.Of(definition with { Scm = scm })));
        });
        return job;
    }

    /// <summary>Tells the projects around the new checkouts about them.</summary>
    private void Settle(List<Outcome> done, Layout layout, Func<Definition, bool> isRemembered)
    {
        if (run.Reporter.IsRehearsal)
        {
            return;
        }

        var definitions = done.ConvertAll(outcome => outcome.Definition);
        foreach (var group in definitions.Where(isRemembered).GroupBy(definition => (definition.Owner, definition.Source)))
        {
            var place = group.First().DefinedIn;
            run.Attempt(place, place, () => sources[group.Key.Source].Remember(group.Key.Owner, [.. group]));
        }

        var withInner = definitions.SelectMany(definition => layout.Inside(definition.Path).Append(definition));
        foreach (var definition in withInner.DistinctBy(definition => definition.Path))
        {
            run.Attempt(definition, () => new IgnoreEntries(scms, layout).SetInOuter(definition, ignored: true));
        }
    }

    private static bool HasExternalsToFollow(Outcome outcome, Policy policy)
    {
        var isNew = outcome.StepResult.Action is ExternalAction.CheckedOut or ExternalAction.Exported;
        return Directory.Exists(outcome.Wanted.Folder)
            && !outcome.Wanted.Options.IgnoresExternals(isNew ? policy.CreateUse : OptionUse.Update);
    }

    /// <summary>The definition, with a problem if another project has an external at its path already.</summary>
    private static Definition CheckedForDuplicate(Definition definition, Layout layout)
    {
        if (definition.Problem is not null || layout.At(definition.Path) is not { } other || other.Owner.Equals(definition.Owner))
        {
            return definition;
        }

        return definition with { Problem = DefinitionChecks.Duplicate(definition, other) };
    }

    private List<Definition> ReadNested(List<Outcome> done, Layout layout, IReadOnlyList<Definition> before, Policy policy)
    {
        var owners = done.Where(outcome => HasExternalsToFollow(outcome, policy))
            .Select(outcome => DefinitionSources.OnDisk(outcome.Definition))
            .ToList();
        var reading = sources.Read(owners, policy.Recurse);
        reading.ReportProblems(run.Reporter);
        var nested = reading.Definitions.Select(definition => CheckedForDuplicate(definition, layout)).ToList();
        nested.ForEach(layout.Add);
        new Orphans(run, scms, sources).Handle(owners, before, reading, layout, policy);
        return [.. nested.Where(definition => definition.Source != DefinitionKind.GitModule)];
    }

    private sealed record Job(Definition Definition, Wanted Wanted);
}

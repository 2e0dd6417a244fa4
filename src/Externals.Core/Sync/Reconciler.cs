using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>An external that now matches its definition, or was left alone on purpose.</summary>
public sealed record Outcome(Definition Definition, Wanted Wanted, StepResult StepResult)
{
    public string? FromRevision { get; init; }

    public ExternalResult ToResult() => Results.Of(Definition.Owner.Root, Definition.Path, Definition.Scm, FromRevision, StepResult);
}

/// <summary>
/// Makes externals match their definitions, in waves: those that wait for no other are observed together and changed in parallel,
/// and what they define in turn joins the next wave.
/// </summary>
public sealed class Reconciler(Run run, Scms scms, DefinitionSources sources)
{
    /// <param name="chosen">The externals to work on; what they define is followed.</param>
    /// <param name="known">Every definition that has been read, to tell what lies inside what.</param>
    /// <param name="policy">How.</param>
    /// <param name="remembers">False when the chosen definitions are not written yet, so the caller remembers them later.</param>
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
            .Where(definition => !definition.IsSubmodule)
            .Where(definition =>
                !chosenPaths.Contains(definition.Owner.Path) || !(policy.Recurse || definition.IsProperty)
            )
            .ToList();
        while (pending.Count > 0)
        {
            var paths = pending
                .Where(definition => definition.Problem is null)
                .Select(definition => definition.Path)
                .ToHashSet(RelativePath.Comparer);
            var waits = pending.ToLookup(definition => RelativePath.Ancestors(definition.Path).Any(paths.Contains));
            var isLeftOut = waits[false].ToLookup(definition => definition.Problem is null && policy.LeavesOut(definition));
            foreach (var definition in isLeftOut[true])
            {
                run.Attempt(definition, () => outcomes.Add(LeaveOut(definition, layout, policy)));
            }

            var done = RunWave([.. isLeftOut[false]], layout, policy);
            outcomes.AddRange(done);
            Settle(done, layout, definition => !policy.IsExport && (remembers || !chosenPaths.Contains(definition.Path)));
            pending = [.. waits[true], .. ReadNested(done, layout, known, policy)];
        }

        return outcomes;
    }

    /// <summary>
    /// A disabled external may have a checkout from before, or from its SCM's own update. Like an orphan, that waits for -Prune.
    /// </summary>
    private Outcome LeaveOut(Definition definition, Layout layout, Policy policy)
    {
        var place = layout.Of(definition) with { Revision = null };
        var checkout = policy.IsExport ? new Checkout(Presence.Missing) : scms.Observe(place);
        var isPresent = checkout.Presence == Presence.Checkout;
        var removal = isPresent && policy.Prune ? new Orphans(run, scms, sources).RemoveDisabled(definition, layout, policy) : null;
        var detail = isPresent ? "disabled, but checked out; -Prune removes it" : "disabled";
        var result = removal ?? new StepResult(ExternalAction.Skipped, null, detail);
        return Emitted(new Outcome(definition, place, result) { FromRevision = checkout.Revision }, policy);
    }

    private Outcome Emitted(Outcome outcome, Policy policy)
    {
        if (!policy.IsQuiet)
        {
            run.Reporter.Emit(outcome.ToResult());
        }

        return outcome;
    }

    private List<Outcome> RunWave(IReadOnlyList<Definition> wave, Layout layout, Policy policy)
    {
        var jobs = run.Map(wave, definition => Prepare(definition, layout, policy)).OfType<Job>().ToList();

        // Each SCM has a plan of its own, so that its requests need not wait while the other's checkouts are read.
        var plans = jobs.GroupBy(job => job.Scm, job => job.Wanted)
            .ToDictionary(places => places.Key, places => new Lazy<Plan>(() => MakePlan([.. places], policy)));
        var slowestFirst = jobs.OrderByDescending(job => run.ThrottleLimit > 1 && job.Scm.Conventions().NeedsManyRoundTrips);
        run.ForEach(
            policy.IsExport ? "Exporting externals" : "Updating externals",
            [.. slowestFirst],
            job => job.Definition.Path,
            job =>
            {
                var step = plans[job.Scm].Value.StepFor(job.Wanted);
                run.Attempt(job.Definition, () => job.Outcome = Apply(job.Definition, step, policy));
            }
        );
        return [.. jobs.Select(job => job.Outcome).OfType<Outcome>()];
    }

    private Plan MakePlan(IReadOnlyList<Wanted> places, Policy policy)
    {
        var details = policy.IsExport ? CheckoutDetails.Identity : CheckoutDetails.Revisions;
        if (policy.DiscardsEdits)
        {
            details |= CheckoutDetails.Changes;
        }

        var checkouts = scms.Observe(places, details);
        return Planner.PlanAll(places, policy.Force ? places.Zip(checkouts, WithWorkInUnwantedFolders) : checkouts, policy);
    }

    private Checkout WithWorkInUnwantedFolders(Wanted place, Checkout checkout)
    {
        if (!FolderChange.IsNeeded(place, checkout) || checkout.Scm != place.Scm)
        {
            return checkout;
        }

        try
        {
            var obstacles = new FolderChange(run, scms[place.Scm], place).FindObstacles();
            return checkout with { HasWorkInUnwantedFolders = obstacles.Count > 0 };
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            return Checkout.Unreadable(checkout.Scm, error);
        }
    }

    /// <summary>Null when the user declines.</summary>
    private Outcome? Apply(Definition definition, Step step, Policy policy)
    {
        StepResult? result;
        try
        {
            result = new ProjectSync(run, scms, sources).Perform(definition.AsProject(definition.Scm), step, policy.For(definition));
        }
        catch (ExternalsException error) when (AdviceOn(error, definition, policy) is { } advice)
        {
            throw error.Advise(advice);
        }

        if (result is null)
        {
            return null;
        }

        var absent = step.Place.Folders.Where(folder => !Directory.Exists(RelativePath.Under(step.Place.Folder, folder)));
        foreach (var folder in absent.Where(_ => step.ChangesSomething))
        {
            run.Reporter.Warn($"{definition.Path} has no folder '{folder}' in this revision. Check 'folders' in {definition.Place}.");
        }

        return Emitted(new Outcome(definition, step.Place, result) { FromRevision = step.Present.Revision }, policy);
    }

    /// <summary>What the provider, which knows nothing of definitions, could not say.</summary>
    private static string? AdviceOn(ExternalsException error, Definition definition, Policy policy)
    {
        if (error.Id == ErrorId.Conflict && policy.ProvisionalAt.Contains(definition.Path))
        {
            return "Its definition and any override are unchanged, so the command must be run again afterwards.";
        }

        if (OverrideAdvice.For(definition, error) is { } advice)
        {
            return advice;
        }

        return error.Id == ErrorId.RepositoryNotFound ? definition.Conventions.AdviceIfNotFound(definition) : null;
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

            var scm = ScmOf(definition, layout, policy);
            scms.Recover(definition.FullName, () =>
                policy.IsQuiet || run.Reporter.Approve(definition.Path, "Clear up after an interrupted update")
            );
            var known = definition with { Scm = scm };
            job = new Job(known, scm, policy.Adjust(layout.Of(known)));
        });
        return job;
    }

    private Scm ScmOf(Definition definition, Layout layout, Policy policy)
    {
        if ((definition.Scm ?? ScmFolder.KindAt(definition.FullName)) is { } known)
        {
            return known;
        }

        try
        {
            return scms.Detect(policy.MapUrl(definition.InForce().RequireUrl(), layout.Of(definition)));
        }
        catch (ExternalsException error) when (OverrideAdvice.For(definition, error) is { } advice)
        {
            throw error.Advise(advice);
        }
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
        return [.. nested.Where(definition => !definition.IsSubmodule)];
    }

    private sealed record Job(Definition Definition, Scm Scm, Wanted Wanted)
    {
        public Outcome? Outcome { get; set; }
    }
}

using Externals.Manifests;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>Reports, or prunes, the checkouts that are no longer wanted: their definition has gone, or is disabled.</summary>
public sealed class Orphans(Run run, Scms scms, DefinitionSources sources)
{
    /// <param name="owners">The projects whose definitions have just been read.</param>
    /// <param name="before">What was defined before they were updated.</param>
    /// <param name="now">What they define now.</param>
    /// <param name="layout">All that is defined now.</param>
    /// <param name="policy">Whether to prune.</param>
    public void Handle(IReadOnlyList<Project> owners, IReadOnlyList<Definition> before, Reading now, Layout layout, Policy policy)
    {
        var defined = now.Definitions.ToLookup(definition => definition.Path, definition => definition.Source, RelativePath.Comparer);
        var earlier = before
            .Where(definition => definition.Problem is null)
            .ToLookup(definition => (definition.Owner, definition.Source), definition => definition.OwnPath);

        // Where a file could not be read, nobody knows what it defines.
        foreach (var owner in owners.Where(owner => !policy.IsExport && !now.Problems.Any(problem => problem.Owner.Equals(owner))))
        {
            foreach (var source in sources.All.Where(source => IsFollowed(source.Kind, owner, policy)))
            {
                IEnumerable<string> paths = [];
                run.Attempt(owner, () => paths = source.Remembered(owner).Union(earlier[(owner, source.Kind)]));

                // In this order an inner one comes before the one around it.
                var orphans = paths
                    .OrderDescending(StringComparer.Ordinal)
                    .Select(path => new Definition(owner, source.Kind, path, ""))
                    .Where(orphan => !defined[orphan.Path].Contains(source.Kind));
                foreach (var orphan in orphans)
                {
                    run.Attempt(orphan, () => Handle(orphan, defined.Contains(orphan.Path), layout, policy));
                }
            }
        }
    }

    /// <summary>Removes the checkout of an external that is not defined any more; false if the user declines.</summary>
    public bool Prune(Definition orphan, Layout layout, Policy policy)
    {
        var result = new StepApplier(run, scms).Apply(orphan.AsProject(null), Planner.Prune(layout.Of(orphan)), policy);
        if (result is null)
        {
            return false;
        }

        Forget(orphan, layout);
        if (orphan.Owner.Scm is { } scm)
        {
            var vacated = layout.Of(orphan) with { Options = InheritedOptions.From(orphan.Owner) };
            scms[scm].PartialCheckouts?.FillVacancy(vacated);
        }

        return true;
    }

    /// <summary>
    /// Removes the checkout of a disabled external, whose definition and ignore entries stay; null if the user declines.
    /// </summary>
    public StepResult? RemoveDisabled(Definition definition, Layout layout, Policy policy, Action? afterRemoval = null)
    {
        var step = Planner.Disable(layout.Of(definition));
        var result = new StepApplier(run, scms).Apply(definition.AsProject(null), step, policy, afterRemoval);
        if (result is null)
        {
            return null;
        }

        sources[definition.Source].Forget(definition.Owner, definition.OwnPath);
        return result with { Detail = "disabled" };
    }

    /// <summary>The outermost orphans that the projects above an external have left in its folder, relative to that.</summary>
    public IReadOnlyList<string> Inside(Definition outer, Wanted place)
    {
        var orphans = outer
            .Owner.Lineage.SelectMany(RememberedBy)
            .Select(path => RelativePath.Below(outer.Path, path))
            .OfType<string>()
            .Where(path => ScmFolder.IsOwnAt(RelativePath.Under(place.Folder, path)))
            .Except(place.Inner, RelativePath.Comparer)
            .ToList();
        var staying = orphans.Concat(place.OthersInside).ToHashSet(RelativePath.Comparer);
        return orphans.FindAll(path => !RelativePath.Ancestors(path).Any(staying.Contains));
    }

    private static bool IsFollowed(DefinitionKind kind, Project owner, Policy policy) =>
        kind.Conventions() switch
        {
            { IsProperty: true } => true,
            { IsSubmodule: true } => false,
            _ => policy.Recurse || owner.Definition is null,
        };

    /// <summary>The checkouts that a project remembers, relative to the main project.</summary>
    private IEnumerable<string> RememberedBy(Project owner) =>
        sources
            .All.Where(source => !source.Kind.Conventions().IsSubmodule)
            .SelectMany(source => DefinitionSources.CheckoutsAt(owner, source.Kind, source.Remembered(owner)))
            .Select(definition => definition.Path);

    private void Handle(Definition orphan, bool isDefinedOtherwise, Layout layout, Policy policy)
    {
        var place = layout.Of(orphan);
        var isSafe = DefinitionChecks.PathProblem(orphan) is null;
        var checkout = !isDefinedOtherwise && isSafe ? scms.Observe(place) : new Checkout(Presence.Missing);
        if (checkout.Presence is Presence.Missing or Presence.Files)
        {
            // What is there now belongs to the owner, or to a definition of another kind.
            if (run.Reporter.IsRehearsal)
            {
                return;
            }

            if (isSafe)
            {
                Staging.Recover(place.Folder, run.Cancellation);
            }

            Forget(orphan, layout);
            return;
        }

        var isRemoved = false;
        if (policy.Prune)
        {
            run.Attempt(orphan, () => isRemoved = Prune(orphan, layout, policy));
        }

        var result = isRemoved
            ? new StepResult(ExternalAction.Removed, null, "no longer defined")
            : new StepResult(ExternalAction.Orphaned, null, "no longer defined; -Prune removes it");
        if (!policy.IsQuiet)
        {
            run.Reporter.Emit(Results.Of(orphan.Owner.Root, orphan.Path, checkout.Scm, checkout.Revision, result));
        }
    }

    /// <summary>An ignore entry that stayed in the external around it would hide whatever the user puts there next.</summary>
    private void Forget(Definition orphan, Layout layout)
    {
        if (layout.At(orphan.Path) is null)
        {
            new IgnoreEntries(scms, layout).SetInOuter(orphan, ignored: false);
        }

        sources[orphan.Source].Forget(orphan.Owner, orphan.Target);
    }
}

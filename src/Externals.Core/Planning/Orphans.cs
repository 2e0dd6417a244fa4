using Externals.Checkouts;
using Externals.Definitions;
using Externals.Files;
using Externals.Running;

namespace Externals.Planning;

/// <summary>Reports, or prunes, the checkouts whose definition has gone.</summary>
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
            var read = sources.All.Where(source =>
                source.Kind == DefinitionKind.SvnProperty
                || (source.Kind == DefinitionKind.Manifest && (policy.Recurse || owner.Definition is null))
            );
            foreach (var source in read)
            {
                IEnumerable<string> paths = [];
                run.Attempt(owner, () =>
                    paths = source.Remembered(owner).Union(earlier[(owner, source.Kind)]).OrderDescending(StringComparer.Ordinal)
                );
                foreach (
                    var orphan in paths
                        .Select(path => new Definition(owner, source.Kind, path, ""))
                        .Where(orphan => !defined[orphan.Path].Contains(source.Kind))
                )
                {
                    run.Attempt(orphan, () => Handle(orphan, defined.Contains(orphan.Path), layout, policy));
                }
            }
        }
    }

    /// <summary>Removes the checkout of an external that is not defined any more; false if the user declines.</summary>
    public bool Prune(Definition orphan, Layout layout, Policy policy)
    {
        var removal = new Removal(run, scms, layout.Of(orphan), "It is no longer defined, but removing it", policy.Force);
        removal.Check();
        if (!run.Reporter.Approve(orphan.Path, "Remove the checkout, which is no longer defined"))
        {
            return false;
        }

        removal.Apply();
        scms.RemoveEmptyParents(orphan);
        Forget(orphan, layout);
        if (orphan.Owner.Scm is { } scm)
        {
            scms[scm].FillVacancy(layout.Of(orphan) with { Options = ScmOptions.InheritedFrom(orphan.Owner) });
        }

        return true;
    }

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

        var arrival = isRemoved
            ? new Arrival(ExternalAction.Removed, null, "no longer defined")
            : new Arrival(ExternalAction.Orphaned, null, "no longer defined; -Prune removes it");
        if (!policy.IsQuiet)
        {
            run.Reporter.Emit(StepRunner.Result(orphan.Owner.Root, orphan.Path, checkout.Scm, checkout.Revision, arrival));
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

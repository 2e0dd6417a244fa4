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
                    run.Attempt(orphan, () => Handle(orphan, source, defined.Contains(orphan.Path), layout, policy));
                }
            }
        }
    }

    private void Handle(Definition orphan, IDefinitionSource source, bool isDefinedOtherwise, Layout layout, Policy policy)
    {
        var place = layout.Of(orphan);
        var checkout =
            !isDefinedOtherwise && DefinitionChecks.PathProblem(orphan) is null ? scms.Observe(place) : new Checkout(Presence.Missing);
        var arrival = new Arrival(ExternalAction.Orphaned, null, "no longer defined; -Prune removes it");
        if (checkout.Presence is Presence.Missing or Presence.Files)
        {
            // What is there now belongs to the owner, or to a definition of another kind.
            if (!run.Reporter.IsRehearsal)
            {
                if (DefinitionChecks.PathProblem(orphan) is null)
                {
                    Staging.Recover(place.Folder, run.Cancellation);
                }

                source.Forget(orphan.Owner, orphan.Target);
            }

            return;
        }

        if (
            policy.Prune
            && run.Attempt(orphan, () => Guard(place, policy))
            && run.Reporter.Approve(orphan.Path, "Remove the checkout, which is no longer defined")
        )
        {
            Staging.Remove(place.Folder, place.Guests);
            scms.RemoveEmptyParents(orphan);
            source.Forget(orphan.Owner, orphan.Target);
            arrival = new Arrival(ExternalAction.Removed, null, "no longer defined");
        }

        if (!policy.IsQuiet)
        {
            run.Reporter.Emit(StepRunner.Result(orphan.Owner.Root, orphan.Path, checkout.Scm, checkout.Revision, arrival));
        }
    }

    private void Guard(Wanted place, Policy policy)
    {
        if (!policy.Force)
        {
            new WorkGuard(scms).EnsureNoWork(place, "It is no longer defined, but removing it");
        }
    }
}

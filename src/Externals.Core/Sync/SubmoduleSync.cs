using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>Brings the submodules of a checkout that has just been made or moved, and reports on them.</summary>
public sealed class SubmoduleSync(Run run, Scms scms)
{
    /// <summary>The parent's result, with a word on each submodule that is not where the parent wants it.</summary>
    public StepResult Follow(Project parent, Wanted wanted, Checkout before, StepResult result, Policy policy)
    {
        if (scms[wanted.Scm].Submodules is not { } submodules || !IsDue(wanted, before, result, policy))
        {
            return result;
        }

        var isNew = result.Action is ExternalAction.CheckedOut or ExternalAction.Exported;
        var options = new SubmoduleOptions(
            isNew ? null : before.Revision,
            policy.Force,
            policy.Prune,
            url => policy.MapUrl(url, wanted),
            (folder, action) => policy.IsQuiet || run.Reporter.Approve(RelativePath.Between(parent.Root, folder), action),
            folder => Remove(folder, policy)
        );
        var outcomes = submodules.Update(wanted, options);
        foreach (var outcome in outcomes)
        {
            var definition = submodules.DefinitionAt(parent, outcome.Path);
            Record(definition, outcome);
            Report(definition, outcome, policy);
        }

        var remarks = outcomes
            .Where(outcome => outcome.StepResult.Action is ExternalAction.Skipped or ExternalAction.Orphaned)
            .Select(outcome => $"submodule {outcome.Path} {outcome.StepResult.Detail}")
            .ToList();
        var hasChanged = outcomes.Any(outcome =>
            outcome.StepResult.Action is not (ExternalAction.Unchanged or ExternalAction.Skipped or ExternalAction.Orphaned)
        );
        if (hasChanged && result.Action == ExternalAction.Unchanged)
        {
            result = result with { Action = ExternalAction.Updated };
            remarks.Insert(0, "submodules updated");
        }

        if (remarks.Count == 0)
        {
            return result;
        }

        return result with { Detail = string.Join(", ", remarks.Prepend(result.Detail).OfType<string>()) };
    }

    private static bool IsDue(Wanted wanted, Checkout before, StepResult result, Policy policy)
    {
        if (policy.Move.SkipsSubmodules || Journal.IsBusyWithCaller(ScmFolder.Find(wanted.Folder, wanted.Scm)))
        {
            return false;
        }

        if (policy.IsExport)
        {
            return result.Action == ExternalAction.Exported;
        }

        // An edit of a definition that leaves the checkout at its revision, such as a freeze, changes no file.
        return !policy.IsQuiet || result.Revision != before.Revision;
    }

    private void Record(Definition submodule, SubmoduleOutcome outcome)
    {
        if (outcome.StepResult.Action == ExternalAction.CheckedOut)
        {
            Recorder.Current?.Creating(submodule.FullName, folderStays: true, kept: []).Confirm();
        }
        else if (outcome.StepResult.Action == ExternalAction.Updated)
        {
            var before = new Checkout(Presence.Checkout, submodule.Scm) { Revision = outcome.From, Branch = outcome.FromBranch };
            scms.RecordMove(new Wanted(submodule.FullName, submodule.Scm, null), before);
        }
    }

    private void Remove(string folder, Policy policy)
    {
        var step = Planner.Vacate(new Wanted(folder, null, null));
        new StepApplier(run, scms).Apply(new Project(folder, null), step, policy with { IsQuiet = true });
    }

    private void Report(Definition definition, SubmoduleOutcome outcome, Policy policy)
    {
        if (outcome.Problem is { Id: ErrorId.WorkWouldBeLost or ErrorId.Conflict } work)
        {
            run.Reporter.Fail(work.About(definition.Path), definition.ToExternal());
            return;
        }

        // The parent may be of use without it.
        if (outcome.Problem is { } problem)
        {
            run.Reporter.Warn($"The submodule {definition.Path} {outcome.StepResult.Detail}: {problem.Message}");
        }

        if (policy.Recurse && !policy.IsQuiet)
        {
            run.Reporter.Emit(Results.Of(definition.Owner.Root, definition.Path, definition.Scm, outcome.From, outcome.StepResult));
        }
    }
}

using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;

namespace Externals.Sync;

/// <summary>Makes one folder hold what is wanted: it plans the step, has it applied, and brings the submodules.</summary>
public sealed class ProjectSync(Run run, Scms scms, DefinitionSources sources)
{
    /// <summary>Null when the user declines, as under -WhatIf.</summary>
    public StepResult? Perform(Project project, Wanted wanted, Checkout checkout, Policy policy) =>
        Perform(project, Planner.Plan(wanted, checkout, policy), policy);

    /// <summary>The same, for a step that is planned already.</summary>
    public StepResult? Perform(Project project, Step step, Policy policy)
    {
        var wanted = step.Place;
        var checkout = step.Present;
        EnsureSafe(wanted);
        if (Journal.IsBusyWithCaller(ScmFolder.Find(wanted.Folder, checkout.Scm)))
        {
            return new StepResult(ExternalAction.Skipped, checkout.Revision, "the command that started this hook is changing it");
        }

        var isAbsent = checkout.Presence is Presence.Missing or Presence.Files;
        var reason = isAbsent && !policy.IsQuiet ? scms[wanted.Scm].PartialCheckouts?.ReasonToLeaveOut(wanted) : null;
        if (reason is not null)
        {
            return new StepResult(ExternalAction.Skipped, null, reason);
        }

        var mayReplace = step.Kind is StepKind.Replace or StepKind.Relocate;
        if (mayReplace && !policy.IsExport && project.Definition is { } definition)
        {
            step = step with { Kept = new Orphans(run, scms, sources).Inside(definition, wanted) };
        }

        // -Force concerns what lies in the main project, and never its own work.
        var options = policy.Move with
        {
            Force = policy.Force && !wanted.IsMain,
            MakeRoom = incoming => new TrackedFolders(run, scms, sources).MakeRoom(project, incoming, policy),
        };
        var result = new StepApplier(run, scms).Apply(project, step, policy with { Move = options });
        if (result is null)
        {
            return null;
        }

        if (!policy.IsExport && !run.Reporter.IsRehearsal && ExportMark.IsOn(wanted.Folder, wanted.Scm))
        {
            // An export that broke off has just been taken into use as a checkout.
            ExportMark.Clear(wanted.Folder, wanted.Scm);
        }

        return new SubmoduleSync(run, scms).Follow(project, wanted, checkout, result, policy);
    }

    private void EnsureSafe(Wanted wanted)
    {
        if (wanted.Url is not null)
        {
            SafeValues.Check(wanted.Url, wanted.Branch, wanted.Revision, run.TrustOptions);
        }

        SafeValues.CheckWord("branch", wanted.Branch);
        SafeValues.CheckWord("revision", wanted.Revision);
    }
}

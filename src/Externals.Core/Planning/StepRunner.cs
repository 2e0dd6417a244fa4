using Externals.Checkouts;
using Externals.Definitions;
using Externals.Running;
using Externals.Urls;

namespace Externals.Planning;

/// <summary>Carries out the step that was planned for one folder.</summary>
public sealed class StepRunner(Run run, Scms scms, DefinitionSources sources)
{
    /// <summary>Null when the user declines, as under -WhatIf.</summary>
    public Arrival? Perform(Project project, Wanted wanted, Checkout checkout, Policy policy)
    {
        if (wanted.Url is not null)
        {
            SafeValues.Check(wanted.Url, wanted.Branch, wanted.Revision, run.TrustOptions);
        }

        SafeValues.CheckWord("branch", wanted.Branch);
        SafeValues.CheckWord("revision", wanted.Revision);
        if (Journal.IsBusyWithCaller(ScmFolder.Find(wanted.Folder, checkout.Scm)))
        {
            return new Arrival(ExternalAction.Skipped, checkout.Revision, "the command that started this hook is changing it");
        }

        var step = Planner.Plan(wanted, checkout, policy);
        var isAbsent = checkout.Presence is Presence.Missing or Presence.Files;
        var reason = isAbsent && !policy.IsQuiet ? scms[wanted.Scm].ReasonToLeaveOut(wanted) : null;
        if (reason is not null)
        {
            return new Arrival(ExternalAction.Skipped, null, reason);
        }

        var subject = wanted.IsMain ? wanted.Folder : project.Path;
        if (step.ChangesSomething && !policy.IsQuiet && !run.Reporter.Approve(subject, step.Text))
        {
            return null;
        }

        // -Force concerns what lies in the main project, and never its own work.
        var options = policy.Move with
        {
            Force = policy.Force && !wanted.IsMain,
            MakeRoom = incoming => new TrackedFolders(run, scms, sources).MakeRoom(project, incoming, policy),
        };
        var own = policy with { Move = options };
        var arrival = step.Kind switch
        {
            StepKind.Create => Create(wanted, null, own),
            StepKind.Move => Move(wanted, checkout, own),
            StepKind.Relocate => Relocate(wanted, checkout, own),
            StepKind.Replace => Create(wanted, checkout, own),
            StepKind.Keep when policy.IsExport => new Arrival(ExternalAction.Exported, checkout.Revision),
            StepKind.Keep => new Arrival(ExternalAction.Unchanged, checkout.Revision, step.Text),
            StepKind.Skip => new Arrival(ExternalAction.Skipped, checkout.Revision, step.Text),
            _ => throw step.Refusal!,
        };
        if (!policy.IsExport && !run.Reporter.IsRehearsal && ExportMark.IsOn(wanted.Folder, wanted.Scm))
        {
            // An export that broke off has just been taken into use as a checkout.
            ExportMark.Clear(wanted.Folder, wanted.Scm);
        }

        return new SubmoduleStep(run, scms).Follow(project, wanted, checkout, arrival, policy);
    }

    public static ExternalResult Result(string root, string path, Scm? scm, string? from, Arrival arrival) =>
        new()
        {
            Path = path,
            Root = root,
            Scm = scm,
            Action = arrival.Action,
            FromRevision = from,
            ToRevision = arrival.Revision,
            Detail = arrival.Detail is { } detail ? RepositoryUrl.Mask(detail) : null,
        };

    /// <summary>A change that breaks off, as on a full disk, is cleared up at once where that is possible.</summary>
    private Arrival Move(Wanted wanted, Checkout checkout, Policy policy)
    {
        try
        {
            return scms[wanted.Scm].Move(wanted, checkout, policy.Move);
        }
        catch (ExternalsException)
        {
            try
            {
                scms.Recover(wanted.Folder, () => true);
            }
            catch (Exception error) when (ExternalsException.IsExpected(error))
            {
                run.Reporter.Verbose($"{wanted.Folder} is left for the next run to clear up: {error.Message}");
            }

            throw;
        }
    }

    private Arrival Relocate(Wanted wanted, Checkout checkout, Policy policy)
    {
        if (scms[wanted.Scm].TryRelocate(wanted, checkout))
        {
            var arrival = Move(wanted, scms.Observe(wanted, Look.Revisions), policy);
            return arrival with { Action = ExternalAction.Switched, Detail = $"now from {wanted.Url}" };
        }

        return wanted.IsMain
            ? throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"{wanted.Url} is another repository than the main project's. Check the address."
            )
            : Create(wanted, checkout, policy);
    }

    private Arrival Create(Wanted wanted, Checkout? replaced, Policy policy)
    {
        var replacement = replaced is null ? null : new CheckoutReplacement(scms, wanted, replaced, policy);
        replacement?.Check(asksServers: true);
        using var staging = new Staging(wanted, run.Cancellation);
        if (
            replaced is null
            && !policy.IsExport
            && ScmFolder.KindAt(wanted.Folder) is not null
            && scms.Observe(wanted) is { Presence: Presence.Checkout } arrived
            && Mismatch.Between(wanted, arrived) is null
        )
        {
            return new Arrival(ExternalAction.Unchanged, arrived.Revision, "another process has just checked it out");
        }

        var revision = scms[wanted.Scm].Create(wanted with { ReplacesFiles = replaced is not null && policy.Force }, staging.Folder);
        if (policy.IsExport)
        {
            ExportMark.Set(staging.Folder, wanted.Scm);
        }

        // A file external goes straight into the working copy that defines it.
        if (Path.Exists(staging.Folder))
        {
            // Fetching took time, in which the user may have saved a file.
            replacement?.Check(asksServers: false);
            staging.Commit(replace: replacement is not null, replacement?.FilesToCarry(staging) ?? []);
        }

        var detail =
            replaced is not null ? "replaced"
            : wanted.Revision is not null && !wanted.IsMain ? "frozen"
            : wanted.Branch;
        return new Arrival(policy.IsExport ? ExternalAction.Exported : ExternalAction.CheckedOut, revision, detail);
    }
}

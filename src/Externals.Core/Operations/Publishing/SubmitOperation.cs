using System.Collections.Concurrent;
using Externals.Manifests;
using Externals.Model;
using Externals.Platform;
using Externals.Sync;

namespace Externals.Operations;

/// <param name="Message">Null commits nothing, which leaves only the push.</param>
/// <param name="Pushes">Commits that stay in a checkout are sent to its server too.</param>
/// <param name="IncludesUntracked">Untracked files are added first.</param>
public sealed record SubmitRequest(string? Message, bool Pushes, bool IncludesUntracked);

/// <summary>
/// Commits the tracked changes of a project and its externals: one revision for each Subversion repository, one commit for each git
/// checkout.
/// </summary>
public sealed class SubmitOperation(Workspace workspace)
{
    public void Submit(Selection selection, SubmitRequest request)
    {
        var survey = Survey.Take(workspace, selection, CheckoutDetails.Changes);
        OverrideWarnings.BeforePublishing(workspace, survey, request.Pushes);
        var ready = new List<SurveyEntry>();
        foreach (var entry in survey.Entries)
        {
            workspace.Run.Attempt(entry.Project, () =>
            {
                if (!request.IncludesUntracked)
                {
                    WarnOfUnversionedManifest(entry);
                }

                if (ReasonToSkip(entry) is { } reason)
                {
                    var detail = LeftOut.Behind(reason, LeftOut.All(entry));
                    Submission.Emit(workspace, entry, new StepResult(ExternalAction.Skipped, null, detail));
                }
                else
                {
                    ready.Add(entry);
                }
            });
        }

        // Externals go before the project that defines them, which may rely on them. Nothing is reported as failed until all have
        // had their turn, so that the error can say what was committed, and -ErrorAction Stop cannot cut a commit short.
        var submissions = ready
            .GroupBy(entry => entry.Checkout.Scm.FolderAddresses()?.RootOf(entry.Checkout) ?? entry.Wanted.Folder)
            .Select(group => new Submission(workspace, [.. group], request))
            .ToList();
        var failures = new ConcurrentQueue<(Submission Submission, ExternalsException Error)>();
        foreach (var wave in submissions.GroupBy(submission => submission.Depth).OrderByDescending(wave => wave.Key))
        {
            workspace.Run.ForEach("Committing", [.. wave], submission => submission.Subjects[0].Path, submission =>
            {
                try
                {
                    submission.Submit();
                }
                catch (Exception error) when (ExternalsException.IsExpected(error))
                {
                    failures.Enqueue((submission, ExternalsException.From(error)));
                }
            });
        }

        var committed = submissions.Where(submission => submission.IsCommitted);
        var left = failures.Select(failure => failure.Submission).Except(committed);
        var summary = $"Committed: {List(committed)}. Not committed: {List(left)}.";
        foreach (var (submission, error) in failures)
        {
            foreach (var entry in submission.Subjects)
            {
                workspace.Reporter.Fail(error.About(entry.Path).Advise(summary), entry.Project.ToExternal());
            }
        }
    }

    private static string List(IEnumerable<Submission> submissions)
    {
        var paths = submissions.SelectMany(submission => submission.Changed).Select(entry => entry.Path).ToList();
        return paths.Count == 0 ? "nothing" : string.Join(", ", paths.Order(StringComparer.Ordinal).Select(path => $"'{path}'"));
    }

    private static string? ReasonToSkip(SurveyEntry entry)
    {
        if (entry.Project.Definition?.InForce() is { IsFrozen: true } definition)
        {
            return $"frozen at {Revisions.Brief(definition.Revision)}";
        }

        if (entry.Project.Lineage.FirstOrDefault(project => project.Definition?.InForce().IsFrozen == true) is { } frozen)
        {
            return $"lies under {frozen.Path}, which is frozen";
        }

        if (entry.Checkout.Presence is Presence.Missing or Presence.Files)
        {
            return "not checked out";
        }

        var mismatch = Mismatch.Between(entry.Wanted, entry.Required)?.Text;
        return mismatch is not null && entry.Checkout.Unfinished is { } operation ? $"is in the middle of {operation}" : mismatch;
    }

    private void WarnOfUnversionedManifest(SurveyEntry entry)
    {
        if (entry.Checkout.Scm is { } scm && entry.Checkout.Changes.Contains(new FileChange(Manifest.FileName, ChangeKind.Untracked)))
        {
            var add = $"{ScmNames.Of(scm)} add {Manifest.FileName}";
            workspace.Reporter.Warn(
                $"'{Manifest.In(entry.Wanted.Folder)}' is unversioned, so it is not committed. Run '{add}' first."
            );
        }
    }
}

using System.Collections.Concurrent;
using Externals.Checkouts;
using Externals.Definitions;
using Externals.Manifests;
using Externals.Planning;

namespace Externals.Operations;

/// <summary>Commits the tracked changes of a project and its externals: one revision for each Subversion repository, one commit for each git checkout.</summary>
public sealed class SubmitOperation(Workspace workspace)
{
    private readonly ConcurrentQueue<string> committed = new();

    public void Submit(Selection selection, string message, bool pushes)
    {
        var ready = new List<SurveyEntry>();
        foreach (var entry in Survey.Take(workspace, selection, Look.Changes).Entries)
        {
            workspace.Run.Attempt(entry.Project, () =>
            {
                WarnOfGaps(entry, pushes);
                if (ReasonToSkip(entry) is { } reason)
                {
                    Emit(entry, new Arrival(ExternalAction.Skipped, null, reason));
                }
                else
                {
                    ready.Add(entry);
                }
            });
        }

        // Externals go first, as the main project may rely on them. Nothing is reported as failed until all have had their turn,
        // so that the error can say what was committed, and -ErrorAction Stop cannot cut a commit short.
        var groups = ready
            .GroupBy(entry => entry.Checkout.RepositoryRoot ?? entry.Wanted.Folder)
            .Select(group => group.ToList())
            .ToLookup(group => group[0].Wanted.IsMain);
        var failures = new ConcurrentQueue<(SurveyEntry Entry, ExternalsException Error)>();
        foreach (var isMain in new[] { false, true })
        {
            workspace.Run.ForEach(
                "Committing",
                [.. groups[isMain]],
                group => group[0].Path,
                group =>
                {
                    try
                    {
                        Submit(group, message, pushes);
                    }
                    catch (Exception error) when (ExternalsException.IsExpected(error))
                    {
                        group
                            .Where(entry => group.Count == 1 || HasChanges(entry))
                            .ToList()
                            .ForEach(entry => failures.Enqueue((entry, ExternalsException.From(error))));
                    }
                }
            );
        }

        var left = failures.Select(failure => failure.Entry.Path).Except(committed).Order(StringComparer.Ordinal).ToList();
        var summary = $"Committed: {List([.. committed.Order(StringComparer.Ordinal)])}. Not committed: {List(left)}.";
        foreach (var (entry, error) in failures)
        {
            workspace.Reporter.Fail(error.About(entry.Path).Advise(summary), entry.Project.ToExternal());
        }
    }

    private static string List(List<string> paths) =>
        paths.Count == 0 ? "nothing" : string.Join(", ", paths.Select(path => $"'{path}'"));

    private static bool HasChanges(SurveyEntry entry) => entry.Checkout.Changes.Any(change => change.Kind != ChangeKind.Untracked);

    private static string? ReasonToSkip(SurveyEntry entry) =>
        entry.Project.Lineage.FirstOrDefault(project => project.Definition?.IsFrozen == true) switch
        {
            { } frozen when frozen.Equals(entry.Project) => $"frozen at {Revisions.Brief(frozen.Definition!.Revision)}",
            { } frozen => $"lies under {frozen.Path}, which is frozen",
            _ => entry.Checkout.Presence switch
            {
                Presence.Missing or Presence.Files => "not checked out",
                _ => Mismatch.Between(entry.Wanted, entry.Required)?.Text,
            },
        };

    /// <summary>Names what others will need for a checkout, and will not get.</summary>
    private void WarnOfGaps(SurveyEntry entry, bool pushes)
    {
        if (entry.Checkout.Changes.Contains(new FileChange(Manifest.FileName, ChangeKind.Untracked)))
        {
            var add = $"{Manifest.NameOf(entry.Checkout.Scm!.Value)} add {Manifest.FileName}";
            workspace.Reporter.Warn(
                $"'{Manifest.In(entry.Wanted.Folder)}' is unversioned, so it is not committed. Run '{add}' first."
            );
        }

        if (
            pushes
            && entry is { Wanted.Revision: not null, Checkout.Scm: Scm.Git, Checkout.Presence: Presence.Checkout }
            && workspace.Scms[Scm.Git].FindWork(entry.Wanted).Unpushed > 0
        )
        {
            workspace.Reporter.Warn(
                $"{entry.Path} is frozen on a commit that no remote has, so nobody else can check it out. Push that with git."
            );
        }
    }

    private void Submit(List<SurveyEntry> group, string message, bool pushes)
    {
        var (first, changed) = (group[0], group.Where(HasChanges).ToList());
        var scm = workspace.Scms[first.Checkout.Scm];
        if (
            changed.FirstOrDefault(entry =>
                entry.Checkout.Unfinished is not null || entry.Checkout.Changes.Any(change => change.Kind == ChangeKind.Conflicted)
            ) is
            { } conflicted
        )
        {
            throw new ExternalsException(
                ErrorId.Conflict,
                $"'{conflicted.Path}' has conflicts or an unfinished merge. Resolve them, then run the command again."
            );
        }

        if (first is { Wanted.IsMain: true, Checkout.Url: { } url })
        {
            workspace.Scms.Trust(url);
        }

        var pushesHere =
            pushes && first.Checkout is { Scm: Scm.Git, Url: not null } && (changed.Count > 0 || first.Checkout.Ahead != 0);
        var subject = string.Join(", ", (changed.Count > 0 ? changed : group).Select(entry => entry.Path));
        if (
            (changed.Count > 0 || pushesHere)
            && !workspace.Reporter.Approve(
                subject,
                changed.Count == 0 ? "Push"
                    : pushesHere ? "Commit and push"
                    : "Commit"
            )
        )
        {
            return;
        }

        var revision =
            changed.Count > 0 ? scm.Commit([.. changed.Select(entry => entry.Wanted)], first.Checkout.Url ?? "", message) : null;
        changed.Where(_ => revision is not null).ToList().ForEach(entry => committed.Enqueue(entry.Path));
        string? detail = pushesHere ? "not pushed" : null;
        try
        {
            detail = pushesHere && scm.Pusher!.Push(first.Wanted) ? "pushed" : null;
        }
        catch (ExternalsException error)
        {
            throw error.About("The push failed");
        }
        finally
        {
            group.ForEach(entry =>
                Emit(
                    entry,
                    revision is not null && HasChanges(entry)
                        ? new Arrival(ExternalAction.Committed, revision, detail)
                        : new Arrival(ExternalAction.Unchanged, entry.Checkout.Revision, detail)
                )
            );
        }
    }

    private void Emit(SurveyEntry entry, Arrival arrival) =>
        workspace.Reporter.Emit(
            StepRunner.Result(entry.Project.Root, entry.Path, entry.Checkout.Scm ?? entry.Wanted.Scm, entry.Checkout.Revision, arrival)
        );
}

using Externals.Model;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>One commit and its push: of a git checkout, or of all the working copies of a Subversion repository.</summary>
internal sealed class Submission(Workspace workspace, IReadOnlyList<SurveyEntry> entries, SubmitRequest request)
{
    private readonly SurveyEntry first = entries[0];
    private readonly IScm scm = workspace.Scms[entries[0].Checkout.Scm];
    private IReadOnlyList<string> leftOutByScm = [];

    /// <summary>How many projects lie above the outermost of the checkouts.</summary>
    public int Depth => entries.Min(entry => entry.Project.Lineage.Count() - 1);

    /// <summary>The checkouts that have something to commit.</summary>
    public IReadOnlyList<SurveyEntry> Changed { get; private set; } = [.. entries.Where(entry => HasChanges(entry, request))];

    /// <summary>The checkouts that a question or an error is about.</summary>
    public IReadOnlyList<SurveyEntry> Subjects => Changed.Count > 0 ? Changed : entries;

    public bool IsCommitted { get; private set; }

    public static void Emit(Workspace workspace, SurveyEntry entry, StepResult result) =>
        workspace.Reporter.Emit(
            Results.Of(entry.Project.Root, entry.Path, entry.Checkout.Scm ?? entry.Wanted.Scm, entry.Checkout.Revision, result)
        );

    public void Submit()
    {
        var pusher = request.Pushes ? scm.Pusher : null;
        foreach (var entry in pusher is null ? Changed : entries)
        {
            EnsureIsSettled(entry.Path, entry.Checkout);
        }

        if (first is { Wanted.IsMain: true, Checkout.Url: { } url })
        {
            workspace.Scms.Trust(url);
        }

        if (Changed.Count > 0 && scm.Pusher?.PreviewCommit(first.Wanted) is { } preview)
        {
            Changed = preview.HasChanges || Additions(first, request).Count > 0 ? Changed : [];
            leftOutByScm = preview.LeftOut;
        }

        var push = first.Checkout.Url is null ? null : pusher?.PreparePush(first.Wanted, Changed.Count > 0, TrustPushUrl);
        if (Changed.Count == 0 && push is null)
        {
            EmitAll(null, null);
            return;
        }

        OverrideWarnings.BeforePushing(workspace.Reporter, first.Project.Definition, push);

        // A commit that stays in the checkout is made even if its push cannot follow.
        var obstacle = push?.Obstacle is { } refusal ? Failure(push, refusal) : ReasonToHoldBack(push);
        if (obstacle is not null && (scm.Pusher is null || Changed.Count == 0) && !workspace.Reporter.IsRehearsal)
        {
            EmitAll(null, push is null ? "held back" : "not pushed");
            throw obstacle;
        }

        if (workspace.Reporter.Approve(string.Join(", ", Subjects.Select(entry => entry.Path)), Describe(push, obstacle)))
        {
            Perform(push, obstacle, pusher is not null && push is null ? "not pushed, as it has no remote" : null);
        }
    }

    private static bool HasChanges(SurveyEntry entry, SubmitRequest request) =>
        request.Message is not null
        && (entry.Checkout.Changes.Any(change => change.Kind != ChangeKind.Untracked) || Additions(entry, request).Count > 0);

    private static List<string> Additions(SurveyEntry entry, SubmitRequest request) =>
        request.IncludesUntracked ? UntrackedItems.Of(entry) : [];

    /// <summary>The checkout as it will be once its untracked files are added.</summary>
    private SurveyEntry AfterAdding(SurveyEntry entry)
    {
        var added = Additions(entry, request).ToHashSet();
        var changes = entry.Checkout.Changes.Select(change =>
            added.Contains(change.Path) ? new(change.Path, ChangeKind.Added) : change
        );
        return entry with { Checkout = entry.Checkout with { Changes = [.. changes] } };
    }

    private static void EnsureIsSettled(string path, Checkout checkout)
    {
        if (checkout.Unfinished is { } operation)
        {
            throw new ExternalsException(
                ErrorId.Conflict,
                $"'{path}' is in the middle of {operation}. Finish or abort that, then run the command again. "
                    + "Update-Externals finishes a change of its own that was interrupted."
            );
        }

        if (checkout.Changes.FirstOrDefault(change => change.Kind == ChangeKind.Conflicted) is { } conflict)
        {
            throw new ExternalsException(
                ErrorId.Conflict,
                $"'{path}' has conflicts, as in {LeftOut.NameOf(conflict, path, checkout)}. Resolve them, then run the command again."
            );
        }
    }

    /// <summary>Further down, the address may come from a definition inside an external.</summary>
    private void TrustPushUrl(string url)
    {
        if (Depth <= 1)
        {
            workspace.Scms.Trust(url);
        }
    }

    private ExternalsException? ReasonToHoldBack(IPush? push)
    {
        if (push is null && scm.Pusher is not null)
        {
            return null;
        }

        try
        {
            push?.EnsureSubmodulesAreFetchable();
            foreach (var entry in Subjects)
            {
                new NamedRevisions(workspace).EnsureFetchable(AfterAdding(entry), push);
            }

            return null;
        }
        catch (ExternalsException error)
        {
            return error.About("It is held back, as others could not check it out");
        }
    }

    private string Describe(IPush? push, ExternalsException? obstacle)
    {
        var action = (Changed.Count > 0, push) switch
        {
            (true, null) => "Commit",
            (true, _) => $"Commit and push to {push.Destination}",
            _ => $"Push to {push?.Destination}",
        };
        var additions = Changed.SelectMany(entry => Additions(entry, request)).ToList();
        if (additions.Count > 0)
        {
            action += $", adding {LeftOut.Listed(additions)}";
        }

        var text = LeftOut.Behind(action, Subjects.SelectMany(LeftOutOf));
        return obstacle is null ? $"{text}" : $"{text}. Expected error: {obstacle.Message}";
    }

    private void Perform(IPush? push, ExternalsException? obstacle, string? detail)
    {
        if (scm.Pusher is not null)
        {
            // A prompt may have waited for long.
            EnsureIsSettled(first.Path, workspace.Scms.Observe(first.Wanted));
        }

        foreach (var entry in Changed)
        {
            if (Additions(entry, request) is { Count: > 0 } paths)
            {
                scm.Add(entry.Wanted, paths);
            }
        }

        List<Wanted> places = [.. Changed.Select(entry => entry.Wanted)];
        var revision = places.Count > 0 ? scm.Commit(places, first.Checkout.Url ?? "", request.Message ?? "") : null;
        IsCommitted = revision is not null;
        if (push is null)
        {
            EmitAll(revision, detail);
            return;
        }

        var failure = obstacle ?? Send(push);
        EmitAll(revision, failure is null ? $"pushed to {push.Destination}" : "not pushed");
        if (failure is not null)
        {
            throw failure;
        }
    }

    private ExternalsException? Send(IPush push)
    {
        try
        {
            push.Send();
            return null;
        }
        catch (ExternalsException error)
        {
            return Failure(push, error);
        }
    }

    private ExternalsException Failure(IPush push, ExternalsException error) =>
        error.About($"The push failed ({first.Checkout.Branch} to {push.Destination})");

    private IEnumerable<string> LeftOutOf(SurveyEntry entry) =>
        request.Message is null ? LeftOut.All(entry) : LeftOut.Untracked(AfterAdding(entry)).Concat(leftOutByScm);

    private void EmitAll(string? revision, string? detail)
    {
        foreach (var entry in entries)
        {
            var text = LeftOut.Behind(detail, LeftOutOf(entry));
            var result =
                revision is not null && Changed.Contains(entry)
                    ? new StepResult(ExternalAction.Committed, revision, text)
                    : new StepResult(ExternalAction.Unchanged, entry.Checkout.Revision, text);
            Emit(workspace, entry, result);
        }
    }
}

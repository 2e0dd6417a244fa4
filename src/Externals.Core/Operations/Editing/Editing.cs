using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>
/// What install, set, lock and unlock share: the checkouts are made to match the new definitions, and only the definitions
/// for which that worked are written.
/// </summary>
internal sealed class Editing(Workspace workspace)
{
    /// <summary>A path that is absolute or relative to the root, as a definition of <paramref name="owner"/> holds it.</summary>
    public static string PathIn(Project owner, string path)
    {
        var full = DiskSpelling.OfParents(Path.GetFullPath(path.Replace('\\', '/'), owner.Root));
        return RelativePath.Normalize(RelativePath.Between(owner.Folder, full));
    }

    /// <summary>Fails, changing nothing, if the new definition could not be used or written.</summary>
    public void Check(DefinitionEdit edit)
    {
        if (edit.After is { } after)
        {
            if (DefinitionChecks.Apply([after with { Problem = null, Line = null }], null)[0].Problem is { } problem)
            {
                throw problem;
            }

            SafeValues.Check(after.RequireUrl(), after.Branch, after.Revision, workspace.Run.TrustOptions);
        }

        workspace.Sources[edit.Subject.Source].CheckEdit(edit);
    }

    /// <summary>Applies edits that were checked and approved, and emits the new definitions. With no policy the checkouts stay as they are.</summary>
    /// <returns>The edits that were written.</returns>
    public IReadOnlyList<DefinitionEdit> Apply(IReadOnlyList<DefinitionEdit> edits, IReadOnlyList<Definition> known, Policy? policy)
    {
        policy = policy is null ? null : policy with { IsQuiet = true, Move = policy.Move with { Detaches = true } };
        var layout = new Layout(known.Concat(edits.Select(edit => edit.Subject)));
        var written = new List<DefinitionEdit>();
        var groups = edits
            .GroupBy(edit => (edit.Subject.Owner, edit.Subject.Source))
            .OrderBy(group => group.Key.Owner.Lineage.Count());
        foreach (var group in groups)
        {
            written.AddRange(ApplyToOneSource([.. group], known, layout, policy));
        }

        return written;
    }

    private List<DefinitionEdit> ApplyToOneSource(
        List<DefinitionEdit> edits,
        IReadOnlyList<Definition> known,
        Layout layout,
        Policy? policy
    )
    {
        var outcomes = policy is null ? [] : Follow(edits, known, policy);
        var ready = new List<DefinitionEdit>();
        foreach (var edit in edits.Where(edit => policy is null || outcomes.ContainsKey(edit.Subject.Path)))
        {
            var outcome = outcomes.GetValueOrDefault(edit.Subject.Path);
            workspace.Run.Attempt(edit.Subject, () => ready.Add(WithoutPassword(WithLastingRevision(edit, outcome))));
        }

        if (ready.Count == 0)
        {
            return [];
        }

        var first = ready[0].Subject;
        var source = workspace.Sources[first.Source];
        var isWritten = workspace.Run.Attempt(first, () => Write(source, first.Owner, ready, layout, policy is not null));
        foreach (var edit in ready)
        {
            if (isWritten)
            {
                workspace.Reporter.Emit(edit.Subject.ToExternal());
            }
            else if (policy is not null)
            {
                Undo(edit, outcomes[edit.Subject.Path], known, policy);
            }
        }

        return isWritten ? ready : [];
    }

    /// <summary>Takes the checkouts to their new definitions, and gives the outcomes by path. One that failed is reported and left out.</summary>
    private Dictionary<string, Outcome> Follow(List<DefinitionEdit> edits, IReadOnlyList<Definition> known, Policy policy)
    {
        policy = policy with { ProvisionalAt = edits.ConvertAll(edit => edit.Subject.Path) };
        var subjects = edits.ToLookup(edit => edit.KeepsFiles, edit => edit.Subject);
        var layout = new Layout(known.Concat(edits.Select(edit => edit.Subject)));
        var kept = workspace.Run.Map([.. subjects[true]], definition => HoldInPlace(definition, layout, policy));
        var moved = workspace.Reconciler.Reconcile([.. subjects[false]], known, policy, remembers: false);
        return kept.OfType<Outcome>()
            .Concat(moved)
            .DistinctBy(outcome => outcome.Definition.Path)
            .ToDictionary(outcome => outcome.Definition.Path);
    }

    /// <summary>Detaches one checkout, or brings it to one revision number. A reconciliation would also update the externals in it.</summary>
    private Outcome? HoldInPlace(Definition definition, Layout layout, Policy policy)
    {
        Outcome? outcome = null;
        workspace.Run.Attempt(definition, () =>
        {
            workspace.Scms.Recover(definition.FullName, () => true);
            var wanted = layout.Of(definition with { Scm = definition.Scm ?? ScmFolder.KindAt(definition.FullName) });
            var checkout = workspace.Scms.Observe(wanted, CheckoutDetails.Revisions);
            var result = workspace.ProjectSync.Perform(definition.AsProject(wanted.Scm), wanted, checkout, policy);
            outcome = result is null ? null : new Outcome(definition, wanted, result);
        });
        return outcome;
    }

    private void Write(IDefinitionSource source, Project owner, List<DefinitionEdit> edits, Layout layout, bool isCheckedOut)
    {
        var ignores = new IgnoreEntries(workspace.Scms, layout);
        var placed = edits.Where(edit => edit.Before?.Path != edit.Subject.Path || ReferenceEquals(edit.Before, edit.After)).ToList();
        var added = new List<Definition>();
        try
        {
            added.AddRange(placed.Select(edit => edit.Subject).Where(definition => ignores.Set(definition, ignored: true)));
            source.Edit(owner, edits);
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            added.ForEach(definition => ignores.Set(definition, ignored: false));
            throw;
        }

        foreach (var edit in placed.Where(edit => edit.Before is not null && edit.Before.Path != edit.Subject.Path))
        {
            workspace.Run.Attempt(edit.Subject, () => ignores.Set(edit.Before!, ignored: false));
        }

        if (isCheckedOut)
        {
            workspace.Run.Attempt(owner, () => source.Remember(owner, [.. edits.Select(edit => edit.Subject)]));
        }
    }

    /// <summary>Takes a checkout back to where it was, because its definition could not be written.</summary>
    private void Undo(DefinitionEdit edit, Outcome outcome, IReadOnlyList<Definition> known, Policy policy)
    {
        if (edit.Before is { } before && before.Path == edit.Subject.Path)
        {
            workspace.Reconciler.Reconcile([before], known, policy);
        }
        else if (edit.Before is null && outcome.StepResult.Action == ExternalAction.CheckedOut)
        {
            // It was made a moment ago, by this very command.
            var forced = new Policy { IsQuiet = true, Move = new MoveOptions(Force: true) };
            var step = Planner.Uninstall(outcome.Wanted);
            workspace.Run.Attempt(edit.Subject, () => workspace.Applier.Apply(edit.Subject.AsProject(null), step, forced));
        }
    }

    private DefinitionEdit WithLastingRevision(DefinitionEdit edit, Outcome? outcome)
    {
        var subject = edit.Subject;
        var isGiven = edit.NamesRevision || subject.Revision != edit.Before?.Revision;

        // An overridden checkout is not at what the definition says, and so cannot name it.
        if (outcome is not { Wanted.Revision: not null } || edit.KeepsFiles || !isGiven || subject.IsOverridden)
        {
            return edit;
        }

        // The dates of revisions can be edited, so a date becomes the revision that it led to.
        var isDate = subject.Revision is ['{', .., '}'];
        var history = workspace.Scms[outcome.Wanted.Scm].LocalHistory;
        var revision = isDate ? outcome.StepResult.Revision : history?.LastingName(outcome.Wanted) ?? outcome.Wanted.Revision;
        var peg = subject.PegRevision == subject.Revision ? revision : subject.PegRevision;
        return edit with { After = subject with { Revision = revision, PegRevision = peg } };
    }

    private DefinitionEdit WithoutPassword(DefinitionEdit edit)
    {
        var repository = edit.Subject.Repository;
        if (repository == edit.Before?.Repository || RepositoryUrl.WithoutPassword(repository) == repository)
        {
            return edit;
        }

        workspace.Reporter.Warn(
            $"{edit.Subject.Path}: the password in the URL is not saved. Pass -Credential next time, or let git or svn store it."
        );
        return edit with { After = edit.Subject with { Repository = RepositoryUrl.WithoutPassword(repository) } };
    }
}

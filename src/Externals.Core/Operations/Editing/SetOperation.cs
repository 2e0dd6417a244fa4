using Externals.Model;
using Externals.Platform;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>What to change in a definition. Null leaves a value, and an empty branch or revision removes it.</summary>
/// <param name="Repository">A URL, or a local path that is absolute or relative to the root.</param>
/// <param name="Branch">The new branch.</param>
/// <param name="Revision">The new revision.</param>
/// <param name="Scm">The new SCM.</param>
/// <param name="NewPath">Absolute, or relative to the root.</param>
public sealed record DefinitionChange(
    string? Repository = null,
    string? Branch = null,
    string? Revision = null,
    Scm? Scm = null,
    string? NewPath = null
)
{
    public PartsChange Parts { get; init; } = PartsChange.None;

    /// <summary>Whether it changes no more than the groups, which no checkout needs to follow.</summary>
    public bool IsOfGroupsOnly => this == new DefinitionChange { Parts = new PartsChange(Parts.Groups) };
}

/// <summary>Changes, freezes and unfreezes definitions, and their checkouts with them.</summary>
public sealed class SetOperation(Workspace workspace)
{
    public void Set(Selection selection, DefinitionChange change, Policy? policy)
    {
        var (scope, chosen) = Choose(selection);
        if (change.NewPath is not null && chosen.Count > 1)
        {
            throw new ExternalsException(ErrorId.InvalidArgument, $"-NewPath takes one external, but {chosen.Count} are selected.");
        }

        var edits = Plan(
            chosen,
            before => new DefinitionEdit(before, Changed(before, change, scope)) { NamesRevision = change.Revision is not null },
            Describe
        );
        if (edits is [{ Before: { } old } move] && old.Path != move.Subject.Path && policy is not null)
        {
            workspace.Run.Attempt(old, () => new PathChange(workspace).MoveAndApply(move, scope, policy));
        }
        else
        {
            new Editing(workspace).Apply(edits, scope.All, change.IsOfGroupsOnly ? null : policy);
        }

        if (change.NewPath is not null || change.Parts != PartsChange.None)
        {
            KeepLocalChoices(scope.Main, edits);
        }
    }

    /// <summary>Freezes at <paramref name="revision"/>, or each external at what it has checked out.</summary>
    public void Lock(Selection selection, string? revision, bool takesBranch, Policy policy, TreeReader servers)
    {
        var (scope, chosen) = Choose(selection);
        var entries = Survey
            .Observe(workspace, scope, false, chosen, CheckoutDetails.Revisions | CheckoutDetails.Changes)
            .ToDictionary(entry => entry.Project.Path);
        var edits = Plan(
            [.. chosen.Where(definition => definition.Problem is null && entries.ContainsKey(definition.Path))],
            before => new Freezing(workspace).Plan(before, entries[before.Path], revision, takesBranch, servers),
            edit => $"Freeze at {edit.Subject.Revision}"
        );
        var applied = new Editing(workspace).Apply(edits, scope.All, policy);
        foreach (var edit in applied)
        {
            var path = edit.Subject.Path;
            if (entries[path].Checkout.Changes.Any(change => change.Kind != ChangeKind.Untracked))
            {
                workspace.Reporter.Warn(
                    $"{path} has changes that are not committed, and so are no part of the revision it is frozen at."
                );
            }
        }
    }

    public void Unlock(Selection selection, Policy policy)
    {
        var (scope, chosen) = Choose(selection);
        var edits = Plan(
            [.. chosen.Where(definition => definition.IsFrozen)],
            before => new DefinitionEdit(before, before.FrozenAt(null)),
            _ => "Unfreeze and update"
        );
        new Editing(workspace).Apply(edits, scope.All, policy);
        var neverFrozen = scope with { Chosen = [.. chosen.Where(definition => !definition.IsFrozen)] };
        ListOperation.Emit(workspace.Run, neverFrozen, selection with { Recurse = false });
    }

    private static string Describe(DefinitionEdit edit)
    {
        var after = edit.Subject;
        var text = $"Define as {after.Url}";
        if (after.Branch is { } branch && after.Scm.FolderAddresses() is null)
        {
            text += $", branch {branch}";
        }

        if (after.Revision is { } revision)
        {
            text += $", revision {revision}";
        }

        if (after.Folders.Count > 0)
        {
            text += $", {SparseFolders.Describe(after.Folders)}";
        }

        if (after.Groups.Count > 0)
        {
            text += $", in groups {string.Join(' ', after.Groups)}";
        }

        if (after.IsOptional)
        {
            text += ", optional";
        }

        if (after.Path != edit.Before?.Path)
        {
            text += $", at {after.Path}";
        }

        return text;
    }

    /// <summary>This workspace's choices go with an external to its new path, and one that is checked out stays enabled.</summary>
    private void KeepLocalChoices(Project main, List<DefinitionEdit> edits)
    {
        var owners = edits.Select(edit => edit.Subject.Owner).Distinct().ToList();
        var defined = workspace.Sources.Read(owners, recurse: true).Definitions.ToLookup(definition => definition.Path);
        var written = edits.Where(edit => defined.Contains(edit.Subject.Path)).ToList();
        if (written is [{ Before: { } old } move] && old.Path != move.Subject.Path && File.Exists(LocalFile.PathIn(main)))
        {
            LocalFile.Edit(main, choices => choices.Move(old.Path, move.Subject.Path), workspace.Run.Cancellation);
        }

        var enabled = written.Where(edit => !edit.Subject.IsDisabled).Select(edit => defined[edit.Subject.Path].First());
        new EnableOperation(workspace).KeepEnabled(main, enabled);
    }

    /// <summary>
    /// With no names, the main project's own definitions: editing a nested one is a change in somebody else's project.
    /// </summary>
    private (Scope Scope, IReadOnlyList<Definition> Chosen) Choose(Selection selection)
    {
        var scope = workspace.Projects.Select(selection.WithoutMain(workspace.Reporter));
        var chosen = scope.Chosen.Where(definition =>
            selection.Names is not null || selection.Recurse || definition.Owner.Definition is null
        );
        return (scope, Submodules.Refuse([.. chosen], selection, workspace.Run));
    }

    private List<DefinitionEdit> Plan(
        IReadOnlyList<Definition> chosen,
        Func<Definition, DefinitionEdit> change,
        Func<DefinitionEdit, string> describe
    )
    {
        var edits = new List<DefinitionEdit>();
        foreach (var before in chosen)
        {
            workspace.Run.Attempt(before, () =>
            {
                var edit = change(before);
                edit = edit with { After = edit.Subject with { Problem = null } };
                new Editing(workspace).Check(edit);
                if (before.IsOverridden)
                {
                    var own = OverrideWarnings.Describe(edit.Subject);
                    workspace.Reporter.Warn($"{before.Path} stays overridden here ({own}). Reset-External returns to the definition.");
                }

                if (workspace.Reporter.Approve(before.Path, describe(edit)))
                {
                    edits.Add(edit);
                }
            });
        }

        return edits;
    }

    private Definition Changed(Definition before, DefinitionChange change, Scope scope)
    {
        var after = change.Parts.SpeltAsIn(before.FullName).ApplyTo(before with { Scm = change.Scm ?? before.Scm });
        if (after.IsDisabled)
        {
            after = after with { IsDisabled = LocalFile.Read(scope.Main).IsDisabled(after) };
        }

        if (change.Repository is { } repository)
        {
            var address = Addresses.Resolve(repository, null, null, before.Owner.Root);
            workspace.Scms.Trust(address);
            if (change.Scm is null)
            {
                after = after with { Scm = ScmDetection.FromUrl(address) ?? before.Scm };
            }
        }

        if (change is not { Repository: null, Branch: null, Scm: null })
        {
            after = after.Readdressed(change.Repository, change.Branch);
        }

        if (change.Revision is not null)
        {
            after = new Freezing(workspace).FitForBranching(after.FrozenAt(change.Revision));
        }

        if (change.Revision is null && after.IsFrozen && (after.Url, after.Branch) != (before.Url, before.Branch))
        {
            workspace.Reporter.Warn(
                $"{before.Path} stays frozen at {Revisions.Brief(before.Revision)}. Unlock-External takes it to the tip."
            );
        }

        return change.NewPath is null ? after : PathChange.AtPath(after, Editing.PathIn(before.Owner, change.NewPath), scope);
    }
}

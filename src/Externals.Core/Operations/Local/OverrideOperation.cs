using Externals.Model;
using Externals.Platform;
using Externals.Servers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Overrides definitions in this workspace alone, and returns to them.</summary>
public sealed class OverrideOperation(Workspace workspace)
{
    /// <summary>With no policy the checkouts stay as they are.</summary>
    public void Set(Selection selection, LocalOverride given, Policy? policy)
    {
        var scope = LocalEditing.Select(workspace, selection);
        var editing = new LocalEditing(workspace, scope);
        var edits = editing.Plan(definition =>
        {
            var values = ValuesFor(definition, WithoutPassword(given, definition));
            var text = OverrideWarnings.Describe(definition with { Local = values.Over(definition.Local) });
            return ($"Override in this workspace: {text}", choices => Add(choices, definition.Path, values, editing.MainBranch));
        });
        var overridden = edits.ConvertAll(edit => edit.Definition);
        if (policy is null)
        {
            editing.Store(edits.Select(edit => edit.Change));
        }
        else
        {
            var outcomes = editing.Apply(edits, policy with { Move = policy.Move with { Detaches = true } });
            var followed = outcomes.IntersectBy(overridden.Select(definition => definition.Path), outcome => outcome.Definition.Path);
            overridden = [.. followed.Select(outcome => WithLastingRevision(editing, outcome, given))];
        }

        foreach (var definition in editing.Refreshed(overridden))
        {
            OverrideWarnings.AboutPlainUpdate(workspace.Reporter, definition);
            workspace.Reporter.Emit(definition.ToExternal());
        }
    }

    public void Reset(Selection selection, Policy policy)
    {
        var editing = new LocalEditing(workspace, LocalEditing.Select(workspace, selection));
        var edits = editing.Plan(definition =>
        {
            var text = definition.IsOverridden ? "Drop the override, and return to the definition" : "Return to the definition";
            return (policy.Force ? $"{text}, moving any edits into the history" : text, choices => Drop(choices, definition.Path));
        });
        var move = policy.Move with { ResetsBranch = true, Detaches = true };
        editing.Emit(editing.Apply(edits, policy with { Move = move, DiscardsEdits = policy.Force }));

        void Drop(LocalChoices choices, string path)
        {
            choices.SetOverride(path, null, null);
            choices.SetOverride(path, editing.MainBranch, null);
        }
    }

    /// <summary>An override that holds only on the main project's branch goes if it would hide the new one.</summary>
    private static void Add(LocalChoices choices, string path, LocalOverride values, string? mainBranch)
    {
        var onBranch = mainBranch is null ? null : choices.OverrideAt(path, mainBranch);
        if (onBranch is not null && onBranch.Over(values) != values.Over(onBranch))
        {
            choices.SetOverride(path, mainBranch, null);
        }

        choices.SetOverride(path, null, values.Over(choices.OverrideAt(path, null)));
    }

    private LocalOverride ValuesFor(Definition definition, LocalOverride given)
    {
        var own = definition.InForce();
        var values = given;
        if (given.Repository is { } repository)
        {
            EnsureSameScm(definition, repository);
        }

        if (definition.IsProperty && given is not { Repository: null, Branch: null })
        {
            values = values with { Repository = own.Readdressed(given.Repository, given.Branch).Repository, Branch = "" };
        }

        if (given.Revision is not null)
        {
            values = values with { Revision = own.FrozenAt(given.Revision).Revision ?? "" };
        }
        else if (given.Branch is not null)
        {
            // A branch is chosen to be worked on, which the definition's freeze would prevent.
            values = values with { Revision = "" };
        }

        var result = values.ApplyTo(own);
        SafeValues.Check(result.RequireUrl(), result.Branch, result.Revision, workspace.Run.TrustOptions);
        return values;
    }

    private void EnsureSameScm(Definition definition, string repository)
    {
        var address = Addresses.Resolve(repository, null, null, definition.Owner.Folder);
        workspace.Scms.Trust(address);
        if (definition.Scm is { } scm && ScmDetection.FromUrl(address) is { } other && other != scm)
        {
            throw new ExternalsException(
                ErrorId.NotSupported,
                $"An override cannot change its SCM from {ScmNames.Of(scm)} to {ScmNames.Of(other)}. Change the definition instead."
            );
        }
    }

    private LocalOverride WithoutPassword(LocalOverride given, Definition definition)
    {
        if (given.Repository is not { } repository || RepositoryUrl.WithoutPassword(repository) == repository)
        {
            return given;
        }

        workspace.Reporter.Warn(
            $"{definition.Path}: the password in the URL is left out. Pass -Credential, or let git or svn store it."
        );
        return given with { Repository = RepositoryUrl.WithoutPassword(repository) };
    }

    /// <summary>
    /// A revision such as <c>HEAD~1</c> would mean another commit at each update, so the one that it led to is stored.
    /// </summary>
    private Definition WithLastingRevision(LocalEditing editing, Outcome outcome, LocalOverride given)
    {
        var (definition, wanted, _) = outcome;
        if (given.Revision is not null && wanted.Revision is not null && workspace.Scms[wanted.Scm].LocalHistory is { } history)
        {
            workspace.Run.Attempt(definition, () =>
            {
                var lasting = new LocalOverride(Revision: history.LastingName(wanted));
                editing.Store([choices => Add(choices, definition.Path, lasting, editing.MainBranch)]);
            });
        }

        return definition;
    }
}

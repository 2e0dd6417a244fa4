using Externals.Model;
using Externals.Platform;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>One external's change of this workspace's choices.</summary>
internal sealed record LocalEdit(Definition Definition, Action<LocalChoices> Change);

/// <summary>
/// Changes this workspace's choices and takes the checkouts along. A choice is stored first, so that an update finishes the job after
/// a kill, and is taken back if its checkout cannot follow.
/// </summary>
internal sealed class LocalEditing(Workspace workspace, Scope scope)
{
    /// <summary>The branch of the main project, for the overrides that hold on it alone.</summary>
    public string? MainBranch { get; } = workspace.Sources.BranchOf(scope.Main);

    /// <summary>The selected externals, of a project that can store choices.</summary>
    public static Scope Select(Workspace workspace, Selection selection)
    {
        var scope = workspace.Projects.Select(selection.WithoutMain(workspace.Reporter));
        LocalFile.RequirePathIn(scope.Main);
        return scope with { Chosen = Submodules.Refuse(scope.Chosen, selection, workspace.Run) };
    }

    /// <summary>The edits that could be planned for the chosen externals, and that the user approves.</summary>
    public List<LocalEdit> Plan(Func<Definition, (string Text, Action<LocalChoices> Change)> plan)
    {
        var edits = new List<LocalEdit>();
        foreach (var definition in scope.Chosen)
        {
            workspace.Run.Attempt(definition, () =>
            {
                var (text, change) = definition.Problem is { } problem ? throw problem : plan(definition);
                if (workspace.Reporter.Approve(definition.Path, text))
                {
                    edits.Add(new LocalEdit(definition, change));
                }
            });
        }

        return edits;
    }

    /// <summary>Stores the edits, and reconciles their externals without asking again.</summary>
    public IReadOnlyList<Outcome> Apply(IReadOnlyList<LocalEdit> edits, Policy policy) =>
        Apply(edits, () =>
        {
            var chosen = Refreshed(edits.Select(edit => edit.Definition));
            var paths = chosen.ConvertAll(definition => definition.Path);
            return workspace.Reconciler.Reconcile(chosen, Refreshed(scope.All), policy with { IsQuiet = true, ProvisionalAt = paths });
        });

    /// <summary>Stores the edits and runs <paramref name="follow"/>. An edit for which that gives no outcome is taken back.</summary>
    public IReadOnlyList<Outcome> Apply(IReadOnlyList<LocalEdit> edits, Func<IReadOnlyList<Outcome>> follow)
    {
        var before = LocalFile.Read(scope.Main);
        Store(edits.Select(edit => edit.Change));
        var outcomes = follow();
        var failed = edits.Select(edit => edit.Definition.Path).Except(outcomes.Select(outcome => outcome.Definition.Path));
        Store(failed.Select(path => (Action<LocalChoices>)(choices => choices.Restore(path, before))));
        return outcomes;
    }

    public void Store(IEnumerable<Action<LocalChoices>> changes)
    {
        var all = changes.ToList();
        if (all.Count > 0)
        {
            LocalFile.Edit(scope.Main, choices => all.ForEach(change => change(choices)), workspace.Run.Cancellation);
        }
    }

    /// <summary>The definitions, with the choices that are stored now.</summary>
    public List<Definition> Refreshed(IEnumerable<Definition> definitions)
    {
        var choices = LocalFile.Read(scope.Main);
        return [.. definitions.Select(definition => choices.ApplyTo(definition, MainBranch))];
    }

    public void Emit(IEnumerable<Outcome> outcomes)
    {
        foreach (var outcome in outcomes)
        {
            workspace.Reporter.Emit(outcome.ToResult());
        }
    }
}

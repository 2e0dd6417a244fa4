using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>A main project to fetch.</summary>
/// <param name="Repository">A URL or an absolute path.</param>
/// <param name="Destination">Null is a folder in <paramref name="Location"/> that is named after the repository.</param>
/// <param name="Location">The user's folder.</param>
public sealed record CheckoutRequest(string Repository, string? Destination, string Location)
{
    public string? Branch { get; init; }

    public Scm? Scm { get; init; }

    /// <summary>Write a Subversion project's <c>repository</c> into its manifest even where the layout gives it.</summary>
    public bool SavesRepository { get; init; }

    /// <summary>Whether an exported git project keeps its <c>.git</c>.</summary>
    public bool KeepsMetadata { get; init; } = true;
}

/// <summary>Checks out or exports a main project with its externals, or exports the externals of one that is there.</summary>
public sealed class CheckoutOperation(Workspace workspace)
{
    public void Fetch(CheckoutRequest request, Selection selection, HistoryOptions history, Policy policy)
    {
        history.Check();
        policy = policy with { PointInTime = history.PointInTime };
        var address = policy.MapUrl(request.Repository, new Wanted(request.Location, null, null));
        workspace.Scms.Trust(address);
        var scm = request.Scm ?? workspace.Scms.Detect(address);
        var root = request.Destination ?? DefaultDestination(request, scm);
        var wanted = new Wanted(root, scm, Addresses.Resolve(request.Repository, scm, request.Branch, request.Location))
        {
            Branch = request.Branch,
            IsMain = true,
        };
        if (new MainProject(workspace).Reconcile(wanted, history, policy with { NeedsVacancy = true }) is not { } followed)
        {
            return;
        }

        var main = new Project(root, scm);
        if (!policy.IsExport && NeedsRepositoryKey(request, wanted))
        {
            var repository = Addresses.Resolve(request.Repository, scm, null, request.Location);
            workspace.Run.Attempt(main, () => MainRepository.Save(root, repository, workspace.Run.Cancellation));
        }

        if (!policy.IsExport && policy.Groups.All.Any())
        {
            workspace.Run.Attempt(main, () =>
                LocalFile.Edit(main, choices => choices.Remember(policy.Groups), workspace.Run.Cancellation)
            );
        }

        followed = policy with { PointInTime = followed.PointInTime };
        var outcomes = new UpdateOperation(workspace).Follow(main, selection with { Root = root }, [], followed, policy.CreateUse);
        if (policy.Groups.All.Any())
        {
            WarnOfEmptyGroups(policy.Groups, workspace.Sources.ReadTree(main, policy.Recurse).Definitions);
        }

        if (policy.IsExport)
        {
            Finish(outcomes, request.KeepsMetadata);
            workspace.Run.Attempt(main, () => Finish(new Layout([]).Of(main), request.KeepsMetadata));
        }
    }

    /// <summary>Exports the externals of a project, into it or into <paramref name="destination"/>.</summary>
    public void ExportExternals(Selection selection, string? destination, HistoryOptions history, Policy policy, bool keepsMetadata)
    {
        if (history.Revision is not null || history.IsHistorical)
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                "-Revision and -Historical concern the main project. Give its repository too."
            );
        }

        var main = workspace.Projects.Require(selection.Root);
        var scope = workspace.Projects.Select(main, selection, out _);
        var chosen = Submodules
            .Refuse(scope.Chosen, selection, workspace.Run)
            .Where(definition => selection.Names is not null || definition.Owner.Definition is null);
        var root = destination ?? main.Root;
        var isElsewhere = !RelativePath.Comparer.Equals(root, main.Root);
        var known = scope.All.Where(definition => definition.Owner.Definition is null);
        if (isElsewhere)
        {
            chosen = chosen.Select(definition => Moved(definition, root));
            known = known.Select(definition => Moved(definition, root));
        }

        if (selection.Names is not null)
        {
            chosen = chosen.Select(definition => definition with { IsDisabled = false });
        }

        policy = policy with { PointInTime = history.PointInTime, NeedsVacancy = isElsewhere };
        var outcomes = workspace.Reconciler.Reconcile([.. chosen], [.. known], policy);
        WarnOfEmptyGroups(policy.Groups, scope.All.Concat(outcomes.Select(outcome => outcome.Definition)));
        Finish(outcomes, keepsMetadata);
    }

    /// <summary>Whether the manifest must say where the branch starts in the address, because convention does not.</summary>
    private static bool NeedsRepositoryKey(CheckoutRequest request, Wanted wanted)
    {
        if (request.Branch is null || wanted.Url is not { } url || wanted.Scm.FolderAddresses() is not { } addresses)
        {
            return false;
        }

        return request.SavesRepository || addresses.Split(url)?.Branch != request.Branch;
    }

    private static string DefaultDestination(CheckoutRequest request, Scm scm)
    {
        var name = Addresses.NameOf(request.Repository, scm);
        if (SafePath.Objection(name, OperatingSystem.IsWindows()) is not null)
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                $"No folder name follows from '{request.Repository}'. Give a destination."
            );
        }

        return Path.Join(request.Location, name);
    }

    /// <summary>The shared definition under another root, with a relative repository still meaning the same one.</summary>
    private static Definition Moved(Definition definition, string root) =>
        definition with
        {
            Owner = definition.Owner.Definition is { } outer ? Moved(outer, root).AsProject(null) : new Project(root, null),
            Repository = definition is { Source: DefinitionKind.Manifest, Repository.Length: > 0 }
                ? Addresses.Resolve(definition.Repository, null, null, definition.Owner.Folder)
                : definition.Repository,
            Local = null,
            IsDisabled = new LocalChoices().IsDisabled(definition),
        };

    private void WarnOfEmptyGroups(GroupChoice groups, IEnumerable<Definition> definitions)
    {
        foreach (var group in groups.All.Where(group => !definitions.Any(definition => definition.IsInGroup(group))))
        {
            workspace.Reporter.Warn($"No external is in the group '{group}'. Check the name.");
        }
    }

    /// <summary>Inner ones first, so that a run that is cut short here can still find those that remain.</summary>
    private void Finish(IReadOnlyList<Outcome> outcomes, bool keepsMetadata)
    {
        var exported = outcomes.Where(outcome => outcome.StepResult.Action == ExternalAction.Exported);
        var levels = exported.GroupBy(outcome => outcome.Definition.Owner.Lineage.Count());
        foreach (var level in levels.OrderByDescending(level => level.Key))
        {
            workspace.Run.Map([.. level], outcome =>
                workspace.Run.Attempt(outcome.Definition, () => Finish(outcome.Wanted, keepsMetadata))
            );
        }
    }

    private void Finish(Wanted wanted, bool keepsMetadata)
    {
        if (ExportMark.IsOn(wanted.Folder, wanted.Scm) && !workspace.Reporter.IsRehearsal)
        {
            workspace.Scms[wanted.Scm].FinishExport(wanted, keepsMetadata);
            ExportMark.Clear(wanted.Folder, wanted.Scm);
        }
    }
}

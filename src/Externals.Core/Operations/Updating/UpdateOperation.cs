using Externals.Manifests;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Moves the main project, reads the definitions again, and makes the externals match.</summary>
public sealed class UpdateOperation(Workspace workspace)
{
    public void Update(Selection selection, HistoryOptions history, Policy policy)
    {
        history.Check();
        var main = workspace.Projects.Require(selection.Root);
        var movesMain = selection.IncludesMain && main.Scm is not null;
        if (history.Revision is not null && !movesMain)
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                "-Revision applies to the main project, which is not selected. To move an external, use Lock-External."
            );
        }

        policy = policy with { PointInTime = history.PointInTime };
        IReadOnlyList<Definition> before = [];
        if (movesMain)
        {
            before = RememberCheckouts(main);
            var hasMoved = workspace.Run.Attempt(main, () =>
            {
                var policyForExternals = new MainProject(workspace).Reconcile(new Layout([]).Of(main), history, policy);
                policy = policyForExternals ?? policy;
            });
            if (!hasMoved && (history.Revision is not null || history.AsOf is not null))
            {
                // Today's definitions would give a mix of past and present.
                return;
            }
        }

        Follow(main, selection, before, policy, OptionUse.Update);
    }

    /// <summary>The externals of <paramref name="along"/> are put on the branch too.</summary>
    public void Switch(string root, string branch, Policy policy, Selection? along = null)
    {
        var main = workspace.Projects.Require(root);
        if (main.Scm is null)
        {
            throw new ExternalsException(
                ErrorId.NotCheckedOut,
                $"'{root}' is an exported tree, which has no branch to switch. Export the other branch instead."
            );
        }

        SafeValues.CheckWord("branch", branch);
        var wanted = new Layout([]).Of(main) with { Branch = branch };
        var before = RememberCheckouts(main);
        var isApproved = false;
        var hasSwitched = workspace.Run.Attempt(main, () =>
        {
            var target = main.Scm.FolderAddresses() is { } addresses ? InBranchFolder(wanted, branch, addresses) : wanted;
            isApproved = new MainProject(workspace).Reconcile(target, new HistoryOptions(), policy) is not null;
        });
        if (!hasSwitched)
        {
            return;
        }

        var policyForExternals = policy with { Move = policy.Move with { CreatesBranch = false } };
        var topic = along is null ? null : new TopicBranch(workspace, along, branch);
        if (topic is not null && isApproved)
        {
            topic.Join(policy.Move.CreatesBranch, policyForExternals, FollowAll);
            return;
        }

        if (topic is not null && workspace.Reporter.IsRehearsal)
        {
            topic.Rehearse(policy.Move.CreatesBranch);
            FollowDefinitions(main, before, policyForExternals, OptionUse.Update, topic.AsRehearsed);
            return;
        }

        FollowAll(policyForExternals);

        IReadOnlyList<Outcome> FollowAll(Policy how) => FollowDefinitions(main, before, how, OptionUse.Update);
    }

    /// <summary>Makes the selected externals match what the main project defines now.</summary>
    internal IReadOnlyList<Outcome> Follow(
        Project main,
        Selection selection,
        IReadOnlyList<Definition> before,
        Policy policy,
        OptionUse use
    )
    {
        if (selection.Names is not null)
        {
            var scope = workspace.Projects.Select(main, selection, out _);
            var named = Submodules.Refuse(scope.Chosen, selection, workspace.Run);
            if (policy.IsExport)
            {
                // An export cannot enable an external, so naming it does.
                named = [.. named.Select(definition => definition with { IsDisabled = false })];
            }

            return workspace.Reconciler.Reconcile(named, scope.All, policy);
        }

        return FollowDefinitions(main, before, policy, use);
    }

    private IReadOnlyList<Outcome> FollowDefinitions(
        Project main,
        IReadOnlyList<Definition> before,
        Policy policy,
        OptionUse use,
        Func<Definition, Definition>? adjust = null
    )
    {
        var reading = workspace.Sources.Read([main], policy.Recurse);
        reading.ReportProblems(workspace.Reporter);
        var layout = new Layout(reading.Definitions);
        new Orphans(workspace.Run, workspace.Scms, workspace.Sources).Handle([main], before, reading, layout, policy);
        var ignoresProperties = layout.Of(main).Options.IgnoresExternals(use);
        var chosen = reading
            .Definitions.Where(definition => !ignoresProperties || !definition.IsProperty)
            .Select(definition => adjust?.Invoke(definition) ?? definition)
            .ToList();
        return workspace.Reconciler.Reconcile(chosen, reading.Definitions, policy);
    }

    /// <summary>The manifest's checkouts before the main project moves, remembered now in case another tool made them.</summary>
    private IReadOnlyList<Definition> RememberCheckouts(Project main)
    {
        var source = workspace.Sources[DefinitionKind.Manifest];
        var present = DefinitionChecks
            .Apply(source.Read([main]).Definitions, null)
            .Where(definition => definition.Problem is null && ScmFolder.KindAt(definition.FullName) is not null)
            .ToList();
        if (!workspace.Reporter.IsRehearsal)
        {
            workspace.Run.Attempt(main, () => source.Remember(main, present));
        }

        return present;
    }

    private Wanted InBranchFolder(Wanted wanted, string branch, IFolderAddresses addresses)
    {
        var checkout = workspace.Scms.Observe(wanted);
        var url = checkout.Url ?? throw checkout.Problem!;
        var repository = MainRepository.Of(wanted.Folder, wanted.Scm);
        var layout = addresses.Split(url, repository)
            ?? throw new ExternalsException(
                ErrorId.BranchNotFound,
                $"The URL {url} does not show which part is the branch. "
                    + $"Add 'repository = <the URL without the branch>' under [.] in {Manifest.FileName}."
            );

        // Where only the convention tells the branch, a place outside it would be one with no way back.
        var isByConvention = layout.Repository != repository;
        branch = RelativePath.Normalize(branch);
        if (isByConvention)
        {
            branch = addresses.FolderOfBranch(branch);
        }

        return wanted with { Url = UrlPaths.Canonicalize(layout.On(branch)), Branch = branch };
    }
}

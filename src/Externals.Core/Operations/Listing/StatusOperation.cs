using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Compares the main project and its externals with their definitions.</summary>
public sealed class StatusOperation(Workspace workspace)
{
    public void Report(Selection selection, bool asksServers)
    {
        var survey = Survey.TakeAll(workspace, selection, CheckoutDetails.Changes);
        var entries = survey.Entries.ToArray();
        if (asksServers)
        {
            workspace.Run.ForEach(
                "Asking servers",
                [.. Enumerable.Range(0, entries.Length)],
                index => entries[index].Path,
                index => workspace.Run.Attempt(entries[index].Project, () => entries[index] = Compared(entries[index]))
            );
        }

        foreach (var entry in entries)
        {
            workspace.Run.Attempt(entry.Project, () => Emit(entry, selection.Recurse));
        }

        if (selection.Names is null)
        {
            workspace.Run.Attempt(survey.Scope.Main, () => EmitOrphans(survey));
        }
    }

    private void Emit(SurveyEntry entry, bool showsSubmodules)
    {
        var provider = entry.Checkout.Presence == Presence.Checkout ? workspace.Scms[entry.Checkout.Scm].Submodules : null;
        var submodules = provider?.List(entry.Wanted) ?? [];
        var remarks = submodules
            .Where(submodule => ScmFolder.KindAt(submodule.Wanted.Folder) is null)
            .Select(submodule => $"submodule {submodule.Path} is not checked out");
        workspace.Reporter.Emit(StatusOf(entry, remarks));
        if (provider is null || !showsSubmodules)
        {
            return;
        }

        foreach (var (path, wanted) in submodules)
        {
            var project = provider.DefinitionAt(entry.Project, path).AsProject(wanted.Scm);
            workspace.Run.Attempt(project, () =>
            {
                var checkout = workspace.Scms.Observe(wanted, CheckoutDetails.Changes);
                workspace.Reporter.Emit(StatusOf(new SurveyEntry(project, wanted, checkout), []));
            });
        }
    }

    /// <summary>The checkouts that a manifest no longer defines. Edits may have been left behind in them.</summary>
    private void EmitOrphans(Survey survey)
    {
        var main = survey.Scope.Main;
        var defined = survey.Scope.All.Select(definition => definition.Path).ToHashSet(RelativePath.Comparer);
        var source = workspace.Sources[DefinitionKind.Manifest];
        var undefined = source.Remembered(main).Where(path => !defined.Contains(path));
        var orphans = DefinitionSources.CheckoutsAt(main, DefinitionKind.Manifest, undefined).ToList();

        // Where the manifest cannot be read, nobody knows what it defines.
        if (orphans.Count == 0 || source.Read([main]).Problems.Count > 0)
        {
            return;
        }

        foreach (var entry in Survey.Observe(workspace, survey.Scope, includesMain: false, orphans, CheckoutDetails.Changes))
        {
            workspace.Run.Attempt(entry.Project, () =>
            {
                var status = StatusOf(entry, ["no longer defined"]);
                workspace.Reporter.Emit(status with { State = ExternalState.Orphaned });
            });
        }
    }

    private static ExternalStatus StatusOf(SurveyEntry entry, IEnumerable<string> remarks)
    {
        var (project, wanted, checkout) = entry;
        var mismatch = checkout.Presence == Presence.Checkout ? Mismatch.Between(wanted, checkout) : null;
        var hasOtherFolders = FolderChange.IsNeeded(wanted, checkout);
        var state = checkout.Presence switch
        {
            Presence.Unreadable => throw checkout.Problem!,
            _ when project.Definition is { IsDisabled: true } => ExternalState.Disabled,
            Presence.Missing => ExternalState.Missing,
            Presence.Files => ExternalState.Exported,
            _ when checkout.Unfinished is not null || checkout.Changes.Any(change => change.Kind == ChangeKind.Conflicted) =>
                ExternalState.Conflicted,
            _ when mismatch is not null || hasOtherFolders => ExternalState.Mismatched,
            _ => checkout.Changes.Count > 0 ? ExternalState.Modified : ExternalState.Clean,
        };
        string?[] details =
        [
            project.Definition is { IsOverridden: true } definition ? $"overridden: {OverrideWarnings.Describe(definition)}" : null,
            state == ExternalState.Disabled && !entry.IsLeftOut ? "checked out all the same" : null,
            hasOtherFolders ? $"has {SparseFolders.Describe(checkout.Folders)}, not {SparseFolders.Describe(wanted.Folders)}" : null,
            checkout.Unfinished is { } unfinished ? $"{unfinished} under way" : mismatch?.Text,
            checkout.Changes.Count > 0 ? $"{checkout.Changes.Count} changed" : null,
            checkout.Ahead > 0 ? $"{checkout.Ahead} ahead" : null,
            checkout.Behind > 0 ? $"{checkout.Behind} behind" : null,
            wanted.Revision is not null ? "frozen" : null,
            checkout.NewestTag is { } newest ? $"{newest} is available" : null,
            checkout.Remark,
            .. remarks,
        ];
        return new ExternalStatus
        {
            Path = entry.Path,
            FullName = project.Folder,
            Root = project.Root,
            Scm = checkout.Scm ?? wanted.Scm,
            State = state,
            Detail = details.Any(detail => detail is not null) ? string.Join(", ", details.OfType<string>()) : null,
            IsDirty = checkout.Changes.Count > 0,
            IsFrozen = wanted.Revision is not null,
            IsOverridden = project.Definition?.IsOverridden == true,
            Branch = BranchOf(entry, mismatch),
            Revision = checkout.Revision,
            Ahead = checkout.Ahead,
            Behind = checkout.Behind,
            NewestTag = checkout.NewestTag,
            Changes = Array.AsReadOnly([
                .. checkout.Changes.Select(change => new FileChange(
                    RelativePath.Shown(RelativePath.Join(project.Path, change.Path)),
                    change.Kind
                )),
            ]),
        };
    }

    private static string? BranchOf(SurveyEntry entry, Mismatch? mismatch)
    {
        var (_, wanted, checkout) = entry;
        if (checkout.Url is not { } url || checkout.Scm.FolderAddresses() is not { } addresses)
        {
            return checkout.Branch;
        }

        if (wanted.Branch is not null && mismatch is null or { Kind: MismatchKind.Revision })
        {
            return wanted.Branch;
        }

        var repository = wanted.IsMain ? MainRepository.Of(wanted.Folder, checkout.Scm) : null;
        return addresses.Split(url, repository)?.Branch;
    }

    private SurveyEntry Compared(SurveyEntry entry)
    {
        if (entry.Checkout is not { Presence: Presence.Checkout, Url: { } url })
        {
            return entry;
        }

        if (entry.Wanted.IsMain)
        {
            workspace.Scms.Trust(url);
        }

        SafeValues.CheckWord("branch", entry.Wanted.Branch);
        return entry with { Checkout = workspace.Scms[entry.Checkout.Scm].Compare(entry.Wanted, entry.Checkout) };
    }
}

using Externals.Manifests;
using Externals.Model;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Checks a manifest that is about to be published for revisions and branches that exist only on this machine.</summary>
internal sealed class NamedRevisions(Workspace workspace)
{
    /// <param name="owner">The project with the manifest.</param>
    /// <param name="push">Null where the commit itself publishes.</param>
    public void EnsureFetchable(SurveyEntry owner, IPush? push)
    {
        if (!IsManifestPublished(owner, push))
        {
            return;
        }

        // Under -WhatIf the branches of floating externals have not been pushed, as they otherwise are by now.
        var definitions = workspace.Sources.Read([owner.Project], recurse: false).Definitions;
        var layout = new Layout(definitions);
        var places = definitions
            .Where(definition => definition is { Source: DefinitionKind.Manifest, Problem: null })
            .Where(definition => definition.IsFrozen || (definition.Branch is not null && !workspace.Reporter.IsRehearsal))
            .Select(definition => (definition.Path, Wanted: layout.Of(definition.Shared())))
            .ToList();
        var checkouts = workspace.Scms.Observe([.. places.Select(place => place.Wanted)], CheckoutDetails.Identity);
        var present = places.Zip(checkouts).Where(pair => pair.Second.Presence == Presence.Checkout).ToList();
        var errors = workspace.Run.Map(present, pair => Check(pair.First.Wanted, pair.Second)?.About(pair.First.Path));
        if (errors.OfType<ExternalsException>().FirstOrDefault() is { } error)
        {
            throw error;
        }
    }

    private static bool IsManifestPublished(SurveyEntry owner, IPush? push) =>
        File.Exists(Manifest.In(owner.Wanted.Folder))
        && (
            owner.Checkout.Changes.Any(change => change is { Path: Manifest.FileName, Kind: not ChangeKind.Untracked })
            || push?.Changes(Manifest.FileName) == true
        );

    private ExternalsException? Check(Wanted external, Checkout checkout)
    {
        try
        {
            workspace.Scms[checkout.Scm].Pusher?.EnsureFetchable(external);
            return null;
        }
        catch (ExternalsException error) when (error.Id is ErrorId.RevisionNotFound or ErrorId.BranchNotFound)
        {
            return error;
        }
        catch (ExternalsException error)
        {
            workspace.Reporter.Warn($"'{external.Folder}' may be at something that others cannot fetch. {error.Message}");
            return null;
        }
    }
}

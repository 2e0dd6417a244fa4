using Externals.Manifests;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>Makes room where the revision that a project is taken to has files of its own in the place of an external.</summary>
public sealed class TrackedFolders(Run run, Scms scms, DefinitionSources sources)
{
    public void MakeRoom(Project owner, IncomingFiles incoming, Policy policy)
    {
        var taken = incoming.Added.SelectMany(RelativePath.Ancestors).ToHashSet(RelativePath.Comparer);
        var files = incoming.Added.ToHashSet(RelativePath.Comparer);
        var remembered = sources[DefinitionKind.Manifest].Remembered(owner);
        var present = DefinitionSources.CheckoutsAt(owner, DefinitionKind.Manifest, remembered).ToList();
        var inTheWay = present.FindAll(external =>
            taken.Contains(external.Target) || RelativePath.Ancestors(external.Target).Append(external.Target).Any(files.Contains)
        );
        if (inTheWay.Count == 0)
        {
            return;
        }

        var manifest = new Manifest(new TextDocument(incoming.Read(Manifest.FileName) ?? []), Manifest.FileName);
        var dropped = inTheWay.FindAll(external => manifest.Find(external.Target) is null);
        var layout = new Layout(present.Except(dropped));
        foreach (var external in dropped.OrderByDescending(external => external.Target, StringComparer.Ordinal))
        {
            Remove(external, layout, policy);
        }
    }

    private void Remove(Definition external, Layout layout, Policy policy)
    {
        var before = scms.Observe(layout.Of(external));
        bool isRemoved;
        try
        {
            isRemoved = policy.Prune && new Orphans(run, scms, sources).Prune(external, layout, policy);
        }
        catch (ExternalsException error)
        {
            throw error.About($"The new revision has files of its own at {external.Path}");
        }

        if (!isRemoved)
        {
            throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                $"The new revision has files of its own where the external {external.Path} is checked out. "
                    + "Pass -Prune to remove that checkout, or move it elsewhere."
            );
        }

        var result = new StepResult(ExternalAction.Removed, null, "its place is now part of the project");
        if (!policy.IsQuiet)
        {
            run.Reporter.Emit(Results.Of(external.Owner.Root, external.Path, before.Scm, before.Revision, result));
        }
    }
}

using Externals.Model;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Decides what freezing makes of a definition.</summary>
internal sealed class Freezing(Workspace workspace)
{
    /// <summary>The edit that freezes at <paramref name="revision"/>, or with none at what is checked out.</summary>
    public DefinitionEdit Plan(Definition before, SurveyEntry entry, string? revision, bool takesBranch, TreeReader servers)
    {
        if (entry.IsLeftOut || before.IsOverridden)
        {
            var frozen = Revisions.Pin(revision) is { } named ? before.FrozenAt(named) : WithoutCheckout(before, entry, servers);
            return new DefinitionEdit(before, FitForBranching(frozen));
        }

        var definition = takesBranch ? OnCurrentBranch(before, entry) : before;
        if (Revisions.Pin(revision) is { } given && !IsAtNumber(definition, entry.Checkout, given))
        {
            return new DefinitionEdit(before, FitForBranching(definition.FrozenAt(given))) { NamesRevision = true };
        }

        entry = entry with { Wanted = entry.Wanted with { Url = definition.Url, Branch = definition.Branch } };
        var pinned = KeepsItsName(definition, entry) ? definition : AtCheckout(definition, entry);
        return new DefinitionEdit(before, FitForBranching(pinned)) { KeepsFiles = true };
    }

    /// <summary>
    /// For a definition that no checkout stands for. A disabled one is frozen at what its server has now. An overridden one is
    /// refused, since the user would take the result for what is checked out.
    /// </summary>
    public Definition WithoutCheckout(Definition definition, SurveyEntry entry, TreeReader servers)
    {
        if (!entry.IsLeftOut)
        {
            throw OverrideWarnings.Refusal(definition);
        }

        if (definition.IsFrozen && !definition.IsFollowedThroughHistory)
        {
            return definition;
        }

        var origin = servers.Probe(definition);
        var revision = origin.Revision ?? throw new ExternalsException(ErrorId.RevisionNotFound, "It has no commit to freeze at yet.");
        if (definition.IsFrozen)
        {
            return definition.PegRevision is null ? definition.WithAddress(origin.Url, null).FrozenAt(revision) : definition;
        }

        workspace.Reporter.Warn(
            $"{definition.Path} is disabled, so it is frozen at the newest revision on its server, {Revisions.Brief(revision)}."
        );
        return definition.FrozenAt(revision);
    }

    /// <summary>The definition frozen at exactly what is checked out.</summary>
    public Definition AtCheckout(Definition definition, SurveyEntry entry)
    {
        var checkout = entry.Required;
        var mismatch = Mismatch.Between(entry.Wanted with { Revision = null }, checkout);
        if (mismatch is { Kind: MismatchKind.Scm or MismatchKind.Repository })
        {
            throw Elsewhere(mismatch.Text);
        }

        EnsureNotOnTopicBranch(definition, checkout);
        EnsureNoOrphans(entry);
        EnsureOneRevision(entry);
        if (workspace.PinnerFor(checkout.Scm) is { } pinner)
        {
            return pinner.Pin(definition, entry.Wanted, checkout)
                ?? throw Elsewhere(mismatch?.Text ?? "is not from the place that its definition names");
        }

        // A commit id means the same on every branch.
        var commit = checkout.Revision ?? throw new ExternalsException(ErrorId.RevisionNotFound, "It has no commit to freeze at yet.");
        return definition.FrozenAt(commit);
    }

    /// <summary>Fails if the checkout holds externals that it no longer defines, which may hide files of its own.</summary>
    public void EnsureNoOrphans(SurveyEntry entry)
    {
        var source = workspace.Sources.PropertyOf(entry.Checkout.Scm);
        if (source is null || entry.Checkout is not { Presence: Presence.Checkout, IsFile: false })
        {
            return;
        }

        var suspects = source.Remembered(entry.Project).Except(entry.Wanted.Inner, RelativePath.Comparer).ToList();
        if (suspects.Count == 0)
        {
            return;
        }

        // Where a property cannot be read, nobody knows what it defines.
        var reading = source.Read([entry.Project]);
        var orphans = suspects
            .Except(reading.Definitions.Select(definition => definition.OwnPath), RelativePath.Comparer)
            .Where(path => reading.Problems.Count == 0 && IsCheckedOut(new Definition(entry.Project, source.Kind, path, "")))
            .ToList();
        if (orphans.Count > 0)
        {
            throw new ExternalsException(
                ErrorId.OutOfDate,
                $"It holds externals that are no longer defined: {WorkGuard.Name(orphans)}. Run Update-Externals -Prune first."
            );
        }
    }

    /// <summary>Fails unless one revision has the files of the checkout.</summary>
    public void EnsureOneRevision(SurveyEntry entry)
    {
        var checkout = entry.Required;
        if (checkout.IsWhole || checkout.IsFile || workspace.Scms[checkout.Scm].PartialCheckouts is not { } partial)
        {
            return;
        }

        var isOneRevision = partial.EqualsNewest(entry.Wanted, checkout);
        if (!isOneRevision)
        {
            throw new ExternalsException(
                ErrorId.OutOfDate,
                "It mixes revisions or branches, so no one revision has its files. "
                    + "Switch back any folder that was switched, and run Update-Externals first."
            );
        }
    }

    /// <summary>
    /// A frozen <c>../</c> into the project's own branch would name, in a new branch, a path that its revision does not have.
    /// </summary>
    public Definition FitForBranching(Definition definition)
    {
        if (!definition.IsFrozen || definition.Conventions.RewriteForBranching(definition) is not { } anchored)
        {
            return definition;
        }

        workspace.Reporter.Warn(
            $"{definition.Path}: '{definition.Repository}' is frozen as '{anchored.Repository}', which holds on every branch. "
                + $"To follow the branch again, run Set-External -Repository '{definition.Repository}' -Revision HEAD."
        );
        return anchored;
    }

    private static ExternalsException Elsewhere(string how) =>
        new(ErrorId.NotCheckedOut, $"It {how}, so its revision means nothing for the definition. Run Update-Externals first.");

    /// <summary>When the main project leaves a branch without this module, the externals that joined it there stay behind.</summary>
    private static void EnsureNotOnTopicBranch(Definition definition, Checkout checkout)
    {
        if (checkout.Branch is not { } branch || branch == (definition.Branch ?? checkout.DefaultBranch))
        {
            return;
        }

        var choices = LocalFile.Read(definition.Owner.Lineage.Last());
        var overrides = choices.Overrides.Where(entry => RelativePath.Comparer.Equals(entry.Path, definition.Path));
        if (overrides.FirstOrDefault(entry => entry.Values.Branch == branch) is { WhileOn: { } mainBranch })
        {
            throw new ExternalsException(
                ErrorId.NotCheckedOut,
                $"It is still on {branch}, which is an override for the main project's branch {mainBranch}. "
                    + "Run Update-Externals first, or Reset-External if it stays there."
            );
        }
    }

    /// <summary>Whether the given revision only repeats the number that the external is frozen and checked out at.</summary>
    private static bool IsAtNumber(Definition definition, Checkout checkout, string given) =>
        definition is { IsProperty: true } && given == definition.Revision && checkout.IsAtRevision == true;

    private static Definition OnCurrentBranch(Definition definition, SurveyEntry entry)
    {
        var checkout = entry.Checkout;
        if (definition.Branch is null || checkout is not { Presence: Presence.Checkout, Url: { } url })
        {
            return definition;
        }

        if (Mismatch.Between(entry.Wanted with { Revision = null }, checkout)?.Kind != MismatchKind.Branch)
        {
            return definition;
        }

        var repository = (definition with { Branch = null }).RequireUrl();
        var branch = checkout.Scm.FolderAddresses() is null ? checkout.Branch : UrlPaths.PathBelow(repository, url);
        return definition with { Branch = branch ?? definition.Branch };
    }

    private bool IsCheckedOut(Definition definition) =>
        workspace.Scms.Observe(new Layout([]).Of(definition)).Presence == Presence.Checkout;

    /// <summary>Freezing again keeps a tag as it is written, but not a name that moves or that only this checkout knows.</summary>
    private bool KeepsItsName(Definition definition, SurveyEntry entry)
    {
        var checkout = entry.Checkout;
        if (!definition.IsFrozen || checkout.IsAtRevision != true || workspace.PinnerFor(checkout.Scm) is not null)
        {
            return false;
        }

        try
        {
            return Mismatch.Between(entry.Wanted, checkout) is null
                && workspace.Scms[checkout.Scm].LocalHistory?.LastingName(entry.Wanted) == definition.Revision;
        }
        catch (ExternalsException error) when (error.Id == ErrorId.ServerUnreachable)
        {
            // Only the server can vouch for a name. The commit id needs nobody's word.
            return false;
        }
    }
}

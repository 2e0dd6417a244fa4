using Externals.Checkouts;
using Externals.Definitions;
using Externals.Planning;
using Externals.Urls;

namespace Externals.Operations;

/// <summary>Decides what freezing makes of a definition.</summary>
internal static class Freezing
{
    /// <summary>The definition at <paramref name="revision"/>, or with none at what is checked out.</summary>
    public static Definition Of(Definition definition, SurveyEntry entry, string? revision, bool takesBranch)
    {
        var checkout = entry.Checkout;
        var mismatch =
            checkout.Presence == Presence.Checkout ? Mismatch.Between(entry.Wanted with { Revision = null }, checkout) : null;
        var isOnOtherBranch = mismatch?.Kind == MismatchKind.Branch;
        if (takesBranch && isOnOtherBranch && definition.Branch is not null && BranchOf(checkout, definition) is { } branch)
        {
            (definition, mismatch) = (definition with { Branch = branch }, null);
        }

        if (Revisions.Pin(revision) is { } given)
        {
            return Editing.FrozenAt(definition, given);
        }

        // A git commit is the same on every branch; a Subversion revision is not.
        if (mismatch is not null && !(isOnOtherBranch && checkout.Scm == Scm.Git))
        {
            throw new ExternalsException(
                ErrorId.NotCheckedOut,
                $"It {mismatch.Text}, so its revision means nothing for the definition. Run Update-Externals first."
            );
        }

        // Freezing again keeps a tag or a peg as it is written.
        var isLasting = definition.Source == DefinitionKind.Manifest || definition.PegRevision is not null;
        if (definition.IsFrozen && checkout.IsAtRevision == true && isLasting)
        {
            return definition;
        }

        var present = entry.Required.NewestRevision ?? checkout.Revision;
        return Editing.FrozenAt(
            definition,
            present ?? throw new ExternalsException(ErrorId.RevisionNotFound, "It has no commit to freeze at yet.")
        );
    }

    private static string? BranchOf(Checkout checkout, Definition definition) =>
        checkout.Scm == Scm.Svn ? SvnUrl.PathBelow((definition with { Branch = null }).Url!, checkout.Url!) : checkout.Branch;
}

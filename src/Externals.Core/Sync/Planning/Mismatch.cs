using Externals.Model;

namespace Externals.Sync;

public enum MismatchKind
{
    Scm,
    Repository,
    Branch,
    Revision,
}

/// <summary>The first way in which a checkout is not what its definition says.</summary>
public sealed record Mismatch(MismatchKind Kind, string Text)
{
    /// <summary>Whether the checkout has another address than the definition, and not just another branch or revision of it.</summary>
    public bool IsFromElsewhere { get; private init; }

    public static Mismatch? Between(Wanted wanted, Checkout checkout) =>
        InScm(wanted, checkout) ?? InAddress(wanted, checkout) ?? InRevision(wanted, checkout) ?? InBranch(wanted, checkout);

    private static Mismatch? InScm(Wanted wanted, Checkout checkout)
    {
        if (wanted.Scm is null || checkout.Scm == wanted.Scm)
        {
            return null;
        }

        return new(MismatchKind.Scm, $"is a {checkout.Scm} checkout, not {wanted.Scm}") { IsFromElsewhere = true };
    }

    private static Mismatch? InAddress(Wanted wanted, Checkout checkout)
    {
        var match = wanted.Url is { } url ? checkout.Scm.Conventions()?.CompareAddress(url, checkout) : AddressMatch.Same;
        if (match == AddressMatch.Same)
        {
            return null;
        }

        var text = checkout.Url is null ? "has no remote" : $"is from {RepositoryUrl.Mask(checkout.Url)}";
        return new(match == AddressMatch.OtherBranch ? MismatchKind.Branch : MismatchKind.Repository, text) { IsFromElsewhere = true };
    }

    private static Mismatch? InRevision(Wanted wanted, Checkout checkout)
    {
        if (wanted.Revision is not { } revision || checkout.IsAtRevision != false)
        {
            return null;
        }

        return new(MismatchKind.Revision, $"is at {Revisions.Brief(checkout.Revision)}, not {Revisions.Brief(revision)}");
    }

    private static Mismatch? InBranch(Wanted wanted, Checkout checkout)
    {
        var isInAddress = checkout.Scm.FolderAddresses() is not null;
        if (isInAddress || wanted.Revision is not null || wanted.PointInTime is not null)
        {
            return null;
        }

        if (wanted.Branch is not null && checkout.Branch != wanted.Branch)
        {
            return new(MismatchKind.Branch, $"is on {checkout.Branch ?? "no branch"}, not {wanted.Branch}");
        }

        return checkout.Branch is null && !wanted.IsMain ? new(MismatchKind.Branch, "is on no branch") : null;
    }
}

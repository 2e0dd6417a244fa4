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
        if (wanted.Url is not { } url || IsSameAddress(url, checkout))
        {
            return null;
        }

        var isSwitch = checkout.RepositoryRoot is { } root && SvnUrl.PathBelow(root, url) is not null;
        var text = checkout.Url is null ? "has no remote" : $"is from {RepositoryUrl.Mask(checkout.Url)}";
        return new(isSwitch ? MismatchKind.Branch : MismatchKind.Repository, text) { IsFromElsewhere = true };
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
        if (checkout.Scm != Scm.Git || wanted.Revision is not null || wanted.PointInTime is not null)
        {
            return null;
        }

        if (wanted.Branch is not null && checkout.Branch != wanted.Branch)
        {
            return new(MismatchKind.Branch, $"is on {checkout.Branch ?? "no branch"}, not {wanted.Branch}");
        }

        return checkout.Branch is null && !wanted.IsMain ? new(MismatchKind.Branch, "is on no branch") : null;
    }

    private static bool IsSameAddress(string url, Checkout checkout)
    {
        if (checkout.Url is not { } present || RepositoryUrl.Identity(url) != RepositoryUrl.Identity(present))
        {
            return false;
        }

        // In Subversion a final ".git" is part of a folder's name like any other.
        var endsAlike = url.EndsWith(".git", StringComparison.Ordinal) == present.EndsWith(".git", StringComparison.Ordinal);
        return checkout.Scm != Scm.Svn || endsAlike;
    }
}

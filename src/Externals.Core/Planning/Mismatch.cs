using Externals.Checkouts;
using Externals.Definitions;
using Externals.Urls;

namespace Externals.Planning;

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
    public static Mismatch? Between(Wanted wanted, Checkout checkout)
    {
        if (wanted.Scm is not null && checkout.Scm != wanted.Scm)
        {
            return new(MismatchKind.Scm, $"is a {checkout.Scm} checkout, not {wanted.Scm}");
        }

        if (wanted.Url is { } url && (checkout.Url is null || !IsSameAddress(url, checkout)))
        {
            var isSwitch = checkout.RepositoryRoot is { } root && SvnUrl.PathBelow(root, url) is not null;
            return new(
                isSwitch ? MismatchKind.Branch : MismatchKind.Repository,
                checkout.Url is null ? "has no remote" : $"is from {RepositoryUrl.Mask(checkout.Url)}"
            );
        }

        if (wanted.Revision is { } revision)
        {
            return checkout.IsAtRevision == false
                ? new(MismatchKind.Revision, $"is at {Revisions.Brief(checkout.Revision)}, not {Revisions.Brief(revision)}")
                : null;
        }

        return checkout.Scm != Scm.Git || wanted.Moment is not null ? null
            : wanted.Branch is not null && checkout.Branch != wanted.Branch
                ? new(MismatchKind.Branch, $"is on {checkout.Branch ?? "no branch"}, not {wanted.Branch}")
            : checkout.Branch is null && !wanted.IsMain ? new(MismatchKind.Branch, "is on no branch")
            : null;
    }

    // In Subversion a final ".git" is part of a folder's name like any other.
    private static bool IsSameAddress(string url, Checkout checkout) =>
        RepositoryUrl.Identity(url) == RepositoryUrl.Identity(checkout.Url!)
        && (
            checkout.Scm != Scm.Svn
            || url.EndsWith(".git", StringComparison.Ordinal) == checkout.Url!.EndsWith(".git", StringComparison.Ordinal)
        );
}

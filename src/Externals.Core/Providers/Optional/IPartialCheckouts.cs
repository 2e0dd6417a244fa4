using Externals.Model;

namespace Externals.Providers;

/// <summary>What an SCM offers whose checkouts can lack parts, or have them at different revisions.</summary>
public interface IPartialCheckouts
{
    /// <summary>Why the SCM itself would not fetch this missing external, as in a sparse working copy; null if it would.</summary>
    string? ReasonToLeaveOut(Wanted wanted);

    /// <summary>Fetches what the checkout around a removed external has at its path, and could not put there before.</summary>
    void FillVacancy(Wanted removed);

    /// <summary>The latest revision that any part of a checkout is at.</summary>
    string? NewestRevisionOf(Checkout checkout);

    /// <summary>
    /// Whether a checkout that is not whole still has exactly the files of its newest revision, as after a commit of one's own.
    /// </summary>
    bool EqualsNewest(Wanted wanted, Checkout checkout);
}

using Externals.Model;
using Externals.Providers;

namespace Externals.Git;

/// <summary>Describes a checkout, offline.</summary>
internal sealed class GitObserver(GitProgram git)
{
    public Checkout Observe(Wanted place, CheckoutDetails details)
    {
        var looksAtFiles = details.HasFlag(CheckoutDetails.Changes);
        var showsUntracked =
            !looksAtFiles || !GitOptions.Split("status", place, OptionUse.Status, git.Run).Own.Contains("--untracked-files=no");
        var (checkout, isClean) = git.Read(place.Folder, reader => (Describe(reader, place), !looksAtFiles || reader.IsSurelyClean()));
        return checkout with
        {
            Unfinished = UnfinishedOperation.In(ScmFolder.Find(place.Folder, Scm.Git))?.Name,
            Changes = isClean ? [] : new GitFiles(git, place.Folder).Changes(showsUntracked),
        };
    }

    /// <summary>How many commits of a revision no remote had when it was last asked, nor any of <paramref name="keepers"/>.</summary>
    public int Unshared(string folder, string revision, params string[] keepers) =>
        git.Lines(folder, ["rev-list", revision, "--not", .. OwnRefs.OnServers, .. keepers, "--"]).Length;

    private static Checkout Describe(IGitReader reader, Wanted place)
    {
        var state = GitState.Read(reader, place.Url);
        (int Ahead, int Behind)? distance = null;
        if (state is { Head: { } head, Upstream.Tip: { } tip })
        {
            distance = head == tip ? (0, 0) : reader.Distance(head, tip);
        }

        // As for "git clone --branch", the branch of a definition may be a tag.
        var isOnTag =
            state is { Branch: null, Head: not null }
            && place is { Branch: not null, Revision: null }
            && GitState.Tag(reader, place.Branch) == state.Head;
        return new Checkout(Presence.Checkout, Scm.Git)
        {
            Url = state.Remote?.Url,
            Branch = isOnTag ? place.Branch : state.Branch,
            DefaultBranch = state.DefaultBranch,
            Revision = state.Head,
            IsAtRevision = place.Revision is null ? null : state.IsAt(reader, place.Revision),
            Ahead = distance?.Ahead,
            Behind = distance?.Behind,
        };
    }
}

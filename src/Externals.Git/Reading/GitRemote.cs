namespace Externals.Git;

/// <param name="Name">Such as <c>origin</c>.</param>
/// <param name="Url">As written in the settings.</param>
/// <param name="Refspecs">What a plain <c>git fetch</c> takes from it.</param>
internal sealed record GitRemote(string Name, string Url, IReadOnlyList<string> Refspecs)
{
    public bool FetchesAllBranches => Tracks("*") && !Refspecs.Any(refspec => refspec.StartsWith('^'));

    public string TrackingRef(string branch) => $"refs/remotes/{Name}/{branch}";

    public string Refspec(string branch) => $"+{GitState.Heads}{branch}:{TrackingRef(branch)}";

    /// <summary>Whether a local branch can have this one as its upstream. In a single-branch clone most cannot.</summary>
    public bool Tracks(string branch) =>
        Refspecs.Select(refspec => "+" + refspec.TrimStart('+')).Any(refspec => refspec == Refspec(branch) || refspec == Refspec("*"));
}

/// <summary>A branch of a remote that a local branch follows.</summary>
/// <param name="Remote">Where the branch is.</param>
/// <param name="Branch">Its name there.</param>
/// <param name="Tip">Its commit as last fetched, if that has been read.</param>
internal sealed record Upstream(GitRemote Remote, string Branch, string? Tip = null)
{
    public string TrackingRef => Remote.TrackingRef(Branch);
}

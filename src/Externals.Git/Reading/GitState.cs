using Externals.Urls;

namespace Externals.Git;

internal sealed record GitRemote(string Name, string Url, bool FetchesAllBranches)
{
    public string TrackingRef(string branch) => $"refs/remotes/{Name}/{branch}";
}

/// <summary>A branch of a remote that a local branch follows.</summary>
/// <param name="Remote">Where the branch is.</param>
/// <param name="Branch">Its name there.</param>
/// <param name="Tip">Its commit as last fetched, if that has been read.</param>
internal sealed record Upstream(GitRemote Remote, string Branch, string? Tip = null)
{
    public string TrackingRef => Remote.TrackingRef(Branch);
}

/// <summary>Where a checkout's HEAD is, and what it follows.</summary>
/// <param name="Head">Null before the first commit.</param>
/// <param name="Branch">Null when HEAD is detached.</param>
/// <param name="Remote">The one with the wanted URL, or else the usual one.</param>
/// <param name="Upstream">Of <paramref name="Branch"/>.</param>
/// <param name="DefaultBranch">Of <paramref name="Remote"/>, as last seen.</param>
/// <param name="ReturnBranch">The branch that the module left for the commit that is still checked out.</param>
internal sealed record GitState(
    string? Head,
    string? Branch,
    GitRemote? Remote,
    Upstream? Upstream,
    string? DefaultBranch,
    string? ReturnBranch
)
{
    /// <summary>The setting that holds the commit and <see cref="ReturnBranch"/>.</summary>
    public const string ReturnKey = "externals.return";

    public const string Heads = "refs/heads/";

    public const string Tags = "refs/tags/";

    public static GitState Read(IGitReader reader, string? wantedUrl)
    {
        var settings = reader.Settings().ToLookup(setting => setting.Key, setting => setting.Value);
        var remotes = settings
            .Where(entry =>
                entry.Key.StartsWith("remote.", StringComparison.Ordinal) && entry.Key.EndsWith(".url", StringComparison.Ordinal)
            )
            .Select(entry => (Name: entry.Key["remote.".Length..^".url".Length], Url: entry.First()))
            .Select(remote => new GitRemote(
                remote.Name,
                remote.Url,
                settings[$"remote.{remote.Name}.fetch"].Any(refspec => refspec.Contains('*'))
            ))
            .ToList();
        var (head, branch) = (reader.Commit("HEAD"), After(Heads, reader.Target("HEAD")));
        var upstream =
            remotes.Find(remote => remote.Name == settings[$"branch.{branch}.remote"].LastOrDefault()) is { } followed
            && After(Heads, settings[$"branch.{branch}.merge"].FirstOrDefault()) is { } merged
                ? new Upstream(followed, merged, reader.Commit(followed.TrackingRef(merged)))
                : null;
        var identity = wantedUrl is null ? null : RepositoryUrl.Identity(wantedUrl);
        var remote = remotes
            .OrderBy(remote =>
                (
                    identity is not null && RepositoryUrl.Identity(remote.Url) != identity,
                    remote != upstream?.Remote,
                    remote.Name != "origin"
                )
            )
            .FirstOrDefault();
        var usual = remote is null ? null : After(remote.TrackingRef(""), reader.Target(remote.TrackingRef("HEAD")));
        return new GitState(
            head,
            branch,
            remote,
            upstream,
            usual,
            branch is null ? After(head + " ", settings[ReturnKey].LastOrDefault()) : null
        );
    }

    /// <summary>The commit that a definition's revision names; a branch there is the remote's.</summary>
    public string? Resolve(IGitReader reader, string revision) =>
        (
            Remote is null || revision.All(char.IsAsciiHexDigit) || reader.Commit(Tags + revision) is not null
                ? null
                : reader.Commit(Remote.TrackingRef(revision))
        ) ?? reader.Commit(revision);

    private static string? After(string prefix, string? text) =>
        text?.StartsWith(prefix, StringComparison.Ordinal) == true ? text[prefix.Length..] : null;
}

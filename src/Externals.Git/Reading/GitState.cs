using Externals.Model;

namespace Externals.Git;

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

    public IReadOnlyList<GitRemote> Remotes { get; private init; } = [];

    /// <summary>Whether <see cref="Branch"/> is set to follow anything, which may be a local branch.</summary>
    public bool HasUpstreamSetting { get; private init; }

    /// <summary>Null for a main project, and for a checkout that no definition has been applied to.</summary>
    public FollowedDefinition? Followed { get; private init; }

    public static GitState Read(IGitReader reader, string? wantedUrl)
    {
        var settings = reader.Settings().ToLookup(setting => setting.Key, setting => setting.Value);
        var remotes = RemotesIn(settings);
        var head = reader.Commit("HEAD");
        var branch = After(Heads, reader.Target("HEAD"));
        var upstreamRemoteName = settings[$"branch.{branch}.remote"].LastOrDefault();
        var upstreamRemote = remotes.Find(remote => remote.Name == upstreamRemoteName);
        var upstreamBranch = After(Heads, settings[$"branch.{branch}.merge"].FirstOrDefault());
        Upstream? upstream = null;
        if (upstreamRemote is not null && upstreamBranch is not null)
        {
            upstream = new Upstream(upstreamRemote, upstreamBranch, reader.Commit(upstreamRemote.TrackingRef(upstreamBranch)));
        }

        var followed = FollowedDefinition.Read(reader.Folder);
        var remote = ChooseRemote(remotes, wantedUrl, upstreamRemote, followed?.Remote);
        var defaultBranch = remote is null ? null : After(remote.TrackingRef(""), reader.Target(remote.TrackingRef("HEAD")));
        var returnBranch = branch is null ? After(head + " ", settings[ReturnKey].LastOrDefault()) : null;
        return new GitState(head, branch, remote, upstream, defaultBranch, returnBranch)
        {
            Remotes = remotes,
            HasUpstreamSetting = upstreamRemoteName is not null,
            Followed = followed,
        };
    }

    /// <summary>
    /// The commit that a definition's revision names, as far as is known offline. A tag or branch there is the remote's.
    /// </summary>
    public string? Resolve(IGitReader reader, string revision) =>
        CommitWithId(reader, revision) ?? Tag(reader, revision) ?? RemoteBranch(reader, revision) ?? reader.Commit(revision);

    /// <summary>Whether HEAD is at a definition's revision; null if it seems to be, but only the server can tell.</summary>
    public bool? IsAt(IGitReader reader, string revision)
    {
        if (Head is null || Resolve(reader, revision) != Head)
        {
            return false;
        }

        if (Remote is null || CommitWithId(reader, revision) is not null)
        {
            return true;
        }

        if (Tag(reader, revision) is null)
        {
            return RemoteBranch(reader, revision) is null ? true : null;
        }

        // The user may have made the tag, or fetched it again after it moved.
        var isNewToCheckout = Followed is not null && (Followed.Revision != revision || Followed.Remote != Remote.Name);
        var isDisputed = reader.Commit(Tags + revision) is { } local && local != Head;
        return isNewToCheckout || isDisputed ? null : true;
    }

    /// <summary>The commit of a tag; the server's, where that is known to differ from the checkout's.</summary>
    public static string? Tag(IGitReader reader, string name) => reader.Commit(OwnRefs.Tags + name) ?? reader.Commit(Tags + name);

    public static bool IsWholeId(string text) => text.Length >= 40 && text.All(char.IsAsciiHexDigit);

    /// <summary>Null unless the text is the id of a commit that is here, or the start of one.</summary>
    public static string? CommitWithId(IGitReader reader, string text)
    {
        var commit = text.All(char.IsAsciiHexDigit) ? reader.Commit(text) : null;
        return commit?.StartsWith(text, StringComparison.OrdinalIgnoreCase) == true ? commit : null;
    }

    /// <summary>The branch that a revision such as <c>origin/main</c> or <c>refs/heads/main</c> would be on the remote.</summary>
    public string BranchIn(string revision) =>
        After($"{Remote?.Name}/", revision) ?? After($"refs/remotes/{Remote?.Name}/", revision) ?? After(Heads, revision) ?? revision;

    private string? RemoteBranch(IGitReader reader, string revision) =>
        Remote is null ? null : reader.Commit(Remote.TrackingRef(BranchIn(revision)));

    private static List<GitRemote> RemotesIn(ILookup<string, string> settings) =>
        [
            .. from entry in settings
            where entry.Key.StartsWith("remote.", StringComparison.Ordinal) && entry.Key.EndsWith(".url", StringComparison.Ordinal)
            where entry.Key != "remote.url"
            let name = entry.Key["remote.".Length..^".url".Length]
            select new GitRemote(name, entry.First(), [.. settings[$"remote.{name}.fetch"]]),
        ];

    /// <summary>The upstream of an external's branch may be the user's fork, so it counts for less than <c>origin</c> there.</summary>
    private static GitRemote? ChooseRemote(List<GitRemote> remotes, string? wantedUrl, GitRemote? upstream, string? followed)
    {
        if (remotes.Count < 2)
        {
            return remotes.FirstOrDefault();
        }

        var origin = remotes.Find(remote => remote.Name == "origin");
        if (wantedUrl is null)
        {
            return upstream ?? origin ?? remotes[0];
        }

        GitRemote?[] preferred = [remotes.Find(remote => remote.Name == followed), origin, upstream, .. remotes];
        var inOrder = preferred.OfType<GitRemote>().ToList();
        return inOrder.Find(remote => RepositoryUrl.Identity(remote.Url) == RepositoryUrl.Identity(wantedUrl)) ?? inOrder[0];
    }

    private static string? After(string prefix, string? text) =>
        text?.StartsWith(prefix, StringComparison.Ordinal) == true ? text[prefix.Length..] : null;
}

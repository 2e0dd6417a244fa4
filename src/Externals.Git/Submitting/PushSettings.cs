namespace Externals.Git;

/// <param name="Remote">The name of the remote that the branch follows.</param>
/// <param name="TrackingRef">Where the checkout keeps the tip of the branch that it follows.</param>
internal sealed record FollowedBranch(string Remote, string TrackingRef);

/// <summary>The remote that plain <c>git push</c> would turn to. Which refs go there is left to git.</summary>
/// <param name="Branch">The one that is checked out.</param>
/// <param name="Head">Null before the first commit.</param>
/// <param name="Remote">A name, or an address.</param>
/// <param name="Url">With <c>pushurl</c> and <c>pushInsteadOf</c> applied.</param>
internal sealed record PushSettings(string Branch, string? Head, string Remote, string Url)
{
    public FollowedBranch? Upstream { get; private init; }

    /// <summary>Options of <c>git push</c>.</summary>
    public string[] Options { get; private init; } = [];

    /// <summary>Empty, except for a branch with no upstream, which git might refuse and which goes to its own name.</summary>
    public string[] Refspecs { get; private init; } = [];

    /// <summary>git itself pushes the commits of submodules first.</summary>
    public bool PushesSubmodules { get; private init; }

    public bool PushesOnlySubmodules { get; private init; }

    /// <summary>Null when HEAD is detached.</summary>
    public static PushSettings? Read(GitProgram git, string folder)
    {
        var (name, head) = git.Read(folder, reader => (reader.Target("HEAD"), reader.Commit("HEAD")));
        if (name is null)
        {
            return null;
        }

        var entries = git.Local(folder, "config", "--list", "-z")
            .Split('\0', StringSplitOptions.RemoveEmptyEntries)
            .Select(entry => entry.Split('\n', 2))
            .Select(parts => (Key: parts[0], Value: parts.ElementAtOrDefault(1) ?? "true"))
            .ToList();
        string? Setting(params string[] keys) => entries.FindLast(entry => keys.Contains(entry.Key)).Value;

        // A branch that follows another local one has no upstream on a server.
        var branch = name[GitState.Heads.Length..];
        var followed = Setting($"branch.{branch}.remote") is not "." and var server ? server : null;
        var hasUpstream = followed is not null && Setting($"branch.{branch}.merge") is not null;
        var fetchRemote = followed ?? UsualRemote(entries.Select(entry => entry.Key));
        var remote = Setting($"branch.{branch}.pushremote") ?? Setting("remote.pushdefault") ?? fetchRemote;

        var sendsOneBranch =
            Setting("push.default") is not ("nothing" or "matching")
            && Setting($"remote.{remote}.push") is null
            && !IsOn(Setting($"remote.{remote}.mirror"));
        var goesToOwnName = sendsOneBranch && !hasUpstream;
        var recursion = Setting("push.recursesubmodules", "submodule.recurse");
        var tracking = hasUpstream ? git.Local(folder, "for-each-ref", "--format=%(upstream)", name) : "";
        return new PushSettings(branch, head, remote, git.Ask(folder, "remote", "get-url", "--push", "--", remote) ?? remote)
        {
            Upstream = tracking.Length > 0 ? new FollowedBranch(fetchRemote, tracking) : null,
            Options = goesToOwnName && remote == fetchRemote && Setting($"branch.{branch}.merge") is null ? ["--set-upstream"] : [],
            Refspecs = goesToOwnName ? [$"{name}:{name}"] : [],
            PushesSubmodules = recursion is "on-demand" or "only" || IsOn(recursion),
            PushesOnlySubmodules = recursion == "only",
        };
    }

    /// <summary>As in git: the only remote, or else <c>origin</c>.</summary>
    private static string UsualRemote(IEnumerable<string> keys)
    {
        var urls = keys.Where(key => key.StartsWith("remote.", StringComparison.Ordinal))
            .Where(key => key.EndsWith(".url", StringComparison.Ordinal));
        return urls.Distinct().ToList() is [var only] ? only["remote.".Length..^".url".Length] : "origin";
    }

    private static bool IsOn(string? value) => value?.ToLowerInvariant() is "true" or "yes" or "on" or "1";
}

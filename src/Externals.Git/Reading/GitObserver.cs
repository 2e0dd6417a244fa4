using Externals.Checkouts;
using Externals.Definitions;

namespace Externals.Git;

/// <summary>Describes a checkout and the work in it, offline.</summary>
internal sealed class GitObserver(GitProgram git)
{
    /// <summary>Refs under here mark commits that a remote was seen to have although none of its branches does, such as a tag's.</summary>
    public const string SharedRefs = "refs/externals/shared/";

    private static readonly (string File, string Name)[] Operations =
    [
        ("rebase-merge", "a rebase"),
        ("rebase-apply", "a rebase"),
        ("MERGE_HEAD", "a merge"),
        ("CHERRY_PICK_HEAD", "a cherry-pick"),
        ("REVERT_HEAD", "a revert"),
    ];

    public Checkout Observe(Wanted place, Look look)
    {
        var showsUntracked =
            !look.HasFlag(Look.Changes)
            || !GitOptions.Split("status", place, OptionUse.Status, git.Run).Own.Contains("--untracked-files=no");
        var (checkout, isClean) = git.Read(place.Folder, reader =>
            (Describe(reader, place), !look.HasFlag(Look.Changes) || reader.IsSurelyClean())
        );
        var state = ScmFolder.Find(place.Folder, Scm.Git);
        return checkout with
        {
            Unfinished = Array.Find(Operations, operation => Path.Exists(Path.Join(state, operation.File))).Name,
            Changes = isClean ? [] : Changes(place.Folder, showsUntracked),
        };
    }

    public Work FindWork(string folder)
    {
        var other = new List<string>();
        if (git.Ask(folder, "rev-parse", "--verify", "--quiet", "refs/stash") is not null)
        {
            other.Add("a stash");
        }

        var current = git.Ask(folder, "symbolic-ref", "--quiet", "HEAD");
        foreach (
            var branch in git.Local(folder, "for-each-ref", "--format=%(refname)", GitState.Heads)
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
        )
        {
            if (branch != current && Unshared(folder, branch) is > 0 and var count)
            {
                other.Add($"{count} unpushed commit(s) on {branch[GitState.Heads.Length..]}");
            }
        }

        if (
            Path.Join(folder, ".git", "worktrees") is var worktrees
            && Directory.Exists(worktrees)
            && Directory.EnumerateDirectories(worktrees).Any()
        )
        {
            other.Add("the history of a linked worktree");
        }

        var hasCommits = git.Ask(folder, "rev-parse", "--verify", "--quiet", "HEAD") is not null;
        return new Work(
            [.. Changes(folder, showsUntracked: true), .. OverlookedChanges(folder)],
            hasCommits ? Unshared(folder, "HEAD") : 0,
            other
        );
    }

    /// <summary>How many commits of a revision no remote is known to have, nor any of <paramref name="keepers"/>.</summary>
    public int Unshared(string folder, string revision, params string[] keepers) =>
        (int)
            Revisions.Number(
                git.Local(folder, ["rev-list", "--count", revision, "--not", "--remotes", $"--glob={SharedRefs}*", .. keepers, "--"])
            )!;

    private static Checkout Describe(IGitReader reader, Wanted place)
    {
        var state = GitState.Read(reader, place.Url);
        var distance = state is { Head: { } head, Upstream.Tip: { } tip }
            ? head == tip
                ? (0, 0)
                : reader.Distance(head, tip)
            : ((int Ahead, int Behind)?)null;

        // As for "git clone --branch", the branch of a definition may be a tag.
        var isOnTag =
            state is { Branch: null, Head: not null }
            && place is { Branch: not null, Revision: null }
            && reader.Commit(GitState.Tags + place.Branch) == state.Head;
        return new Checkout(Presence.Checkout, Scm.Git)
        {
            Url = state.Remote?.Url,
            Branch = isOnTag ? place.Branch : state.Branch,
            DefaultBranch = state.DefaultBranch,
            Revision = state.Head,
            IsAtRevision = place.Revision is null
                ? null
                : state.Head is not null && state.Resolve(reader, place.Revision) == state.Head,
            Ahead = distance?.Ahead,
            Behind = distance?.Behind,
        };
    }

    private static ChangeKind KindOf(string code) =>
        code switch
        {
            "??" => ChangeKind.Untracked,
            "AA" or "DD" or ['U', _] or [_, 'U'] => ChangeKind.Conflicted,
            ['R', _] or [_, 'R'] => ChangeKind.Renamed,
            ['A' or 'C', _] or [_, 'A'] => ChangeKind.Added,
            ['D', _] or [_, 'D'] => ChangeKind.Deleted,
            _ => ChangeKind.Modified,
        };

    /// <summary>Changes to files marked assume-unchanged or skip-worktree, which status leaves out.</summary>
    private IEnumerable<FileChange> OverlookedChanges(string folder) =>
        git.Local(folder, "ls-files", "-v", "--stage", "-z")
            .Split('\0', StringSplitOptions.RemoveEmptyEntries)
            .Where(entry => entry[0] == 'S' || char.IsLower(entry[0]))
            .Select(entry => (Blob: entry.Split(' ')[2], Path: entry.Split('\t', 2)[1]))
            .Where(entry =>
                File.Exists(Path.Join(folder, entry.Path)) && git.Local(folder, "hash-object", "--", entry.Path) != entry.Blob
            )
            .Select(entry => new FileChange(entry.Path, ChangeKind.Modified));

    private List<FileChange> Changes(string folder, bool showsUntracked)
    {
        var fields = git.Local(
                folder,
                "--no-optional-locks",
                "status",
                "--porcelain",
                "-z",
                $"--untracked-files={(showsUntracked ? "all" : "no")}"
            )
            .Split('\0', StringSplitOptions.RemoveEmptyEntries);
        var changes = new List<FileChange>();
        for (var at = 0; at < fields.Length; at++)
        {
            var code = fields[at][..2];
            changes.Add(new FileChange(fields[at][3..].TrimEnd('/'), KindOf(code)));

            // The old name of a rename or copy follows as a field of its own.
            at += code.AsSpan().ContainsAny('R', 'C') ? 1 : 0;
        }

        return changes;
    }
}

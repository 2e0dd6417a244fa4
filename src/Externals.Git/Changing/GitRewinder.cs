using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Git;

/// <summary>Takes a checkout back to an earlier commit, branch and address. Edits come along, as they do with <c>git checkout</c>.</summary>
internal sealed class GitRewinder(GitProgram git) : IRewinder
{
    public IReadOnlyList<string>? Describe(Wanted place, Checkout before)
    {
        var state = git.Read(place.Folder, reader => GitState.Read(reader, place.Url));

        // A definition's branch may be a tag, which is no branch to return to.
        var wasOnBranch = before.Branch is { } name && TipOf(place.Folder, name) is not null;
        var branch = wasOnBranch ? before.Branch : null;
        var url = Plain(before.Url ?? state.Remote?.Url);
        var old = new Position(before.Revision ?? "", branch ?? "", url, string.Join('\n', before.Folders));
        return Describe(old, PositionOf(place.Folder, state));
    }

    public IReadOnlyList<string> ChangesSince(RecordedMove move)
    {
        var (before, after) = Read(move);
        var present = PositionOf(move.Folder, StateOf(move.Folder, after));
        if (present.Commit == before.Commit && present.Branch == before.Branch)
        {
            return [];
        }

        if (present.Branch != after.Branch)
        {
            return [$"it has been switched to {(present.Branch == "" ? "a detached HEAD" : present.Branch)} since"];
        }

        return present.Commit == after.Commit ? [] : [$"it has moved on to {Revisions.Brief(present.Commit)} since"];
    }

    public IReadOnlyList<string> Obstacles(RecordedMove move)
    {
        var (before, after) = Read(move);
        var state = StateOf(move.Folder, after);
        var target = Target(move.Folder, state, before, after);
        if (state.Head is not { } head || head == target)
        {
            return [];
        }

        string[] compare = ["diff-tree", "-r", "--no-renames", "--ignore-submodules", "--name-only", "-z", head, target, "--"];
        var files = new GitFiles(git, move.Folder);
        var edited = files.AllChanges().Where(change => change.Kind != ChangeKind.Deleted).Select(change => change.Path);
        var own = edited.Concat(files.Untracked()).ToHashSet();
        bool IsOwn(string path) =>
            RelativePath.Ancestors(path).Append(path).Any(own.Contains) && Folders.IsFileOrLink(RelativePath.Under(move.Folder, path));
        return [.. git.Fields(move.Folder, compare).Where(IsOwn)];
    }

    public void Rewind(RecordedMove move, bool force)
    {
        var (before, after) = Read(move);
        var folder = move.Folder;
        if (UnfinishedOperation.In(ScmFolder.Find(folder, Scm.Git)) is { } unfinished)
        {
            throw unfinished.Refusal();
        }

        var state = StateOf(folder, after);
        var present = PositionOf(folder, state);
        MoveHead(folder, state, before, after, force);
        if (present.Folders != before.Folders)
        {
            // git leaves a file that has an edit, or that it does not track, where it is.
            var wanted = WithFolders(folder, before);
            new GitSparseCheckouts(git).SetFolders(wanted);
            FolderRecord.Write(wanted, git.Run.Cancellation);
        }

        if (before.Url != after.Url && before.Url != "" && state.Remote is { } remote)
        {
            new GitRelocator(git, folder).SetAddress(remote, before.Url);
        }

        if (Describe(present, PositionOf(folder, StateOf(folder, before))) is { } values)
        {
            Recorder.Current?.Moved(folder, Scm.Git, values);
        }
    }

    private static string Plain(string? url) => RepositoryUrl.WithoutPassword(url ?? "");

    private static Position PositionOf(string folder, GitState state) =>
        new(state.Head ?? "", state.Branch ?? "", Plain(state.Remote?.Url), string.Join('\n', FolderRecord.Read(folder, Scm.Git)));

    private static Wanted WithFolders(string folder, Position position) =>
        new(folder, Scm.Git, null) { Folders = position.Folders.Split('\n', StringSplitOptions.RemoveEmptyEntries) };

    /// <summary>The first commit of a repository that was empty cannot be left again.</summary>
    private static string[]? Describe(Position before, Position after) =>
        before == after || before.Commit == ""
            ? null
            : [before.Commit, before.Branch, before.Url, before.Folders, after.Commit, after.Branch, after.Url, after.Folders];

    private static (Position Before, Position After) Read(RecordedMove move)
    {
        string[] values = [.. move.Values];
        if (values.Length < 8 || !GitState.IsWholeId(values[0]) || values[1].StartsWith('-'))
        {
            throw new ExternalsException(ErrorId.FileAccessFailed, "Its record is damaged, so this change cannot be undone.");
        }

        return (new(values[0], values[1], values[2], values[3]), new(values[4], values[5], values[6], values[7]));
    }

    private GitState StateOf(string folder, Position position) =>
        git.Read(folder, reader => GitState.Read(reader, position.Url == "" ? null : position.Url));

    private string? TipOf(string folder, string branch) => git.Read(folder, reader => reader.Commit(GitState.Heads + branch));

    /// <summary>The commit to return to. It fails if that cannot be done.</summary>
    private string Target(string folder, GitState state, Position before, Position after)
    {
        if (git.Read(folder, reader => reader.Commit(before.Commit)) is null)
        {
            var address = Plain(state.Remote?.Url);
            if (address != before.Url && address != after.Url)
            {
                throw new ExternalsException(
                    ErrorId.NotCheckedOut,
                    "Another checkout has taken its place. Undo the run that did that first."
                );
            }

            throw new ExternalsException(
                ErrorId.RevisionNotFound,
                $"git gc has removed the commit {Revisions.Brief(before.Commit)}, so this change cannot be undone."
            );
        }

        if (before.Branch == "" || TipOf(folder, before.Branch) is not { } tip)
        {
            return before.Commit;
        }

        if (state.Branch != before.Branch)
        {
            EnsureInNoWorktree(folder, before.Branch);
        }

        // A branch that the run only left keeps whatever has been committed to it since.
        if (before.Branch != after.Branch)
        {
            return tip;
        }

        // Only the place of HEAD is recorded, so nothing would bring back the tip of another branch.
        if (state.Branch != before.Branch && tip != before.Commit)
        {
            throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                $"Undoing would reset {before.Branch}, which is not checked out. Switch to it, then run the command again."
            );
        }

        return before.Commit;
    }

    /// <summary>Before git 2.44, <c>checkout -B</c> does not look.</summary>
    private void EnsureInNoWorktree(string folder, string branch)
    {
        var worktrees = git.Local(folder, "worktree", "list", "--porcelain").Split('\n', StringSplitOptions.TrimEntries);
        if (worktrees.Contains($"branch {GitState.Heads}{branch}"))
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"{branch} is checked out in another worktree. Switch that to another branch, then run the command again."
            );
        }
    }

    private void MoveHead(string folder, GitState state, Position before, Position after, bool force)
    {
        var target = Target(folder, state, before, after);
        var head = new GitHead(git, new Wanted(folder, Scm.Git, null), state, new MoveOptions(force), isFresh: false);
        if (before.Branch == "")
        {
            head.Detach(target, fetcher: null);
            return;
        }

        var wasDeleted = TipOf(folder, before.Branch) is null;
        head.EnsureNothingIsStranded(target);
        head.CheckOut(target, "--no-track", "-B", before.Branch, target);
        if (wasDeleted && state.Remote is { } remote)
        {
            // git declines if the remote has no such branch.
            git.Ask(folder, "branch", "--quiet", $"--set-upstream-to=refs/remotes/{remote.Name}/{before.Branch}");
        }
    }

    /// <summary>An empty text stands for no commit, no branch, no remote or all folders.</summary>
    private sealed record Position(string Commit, string Branch, string Url, string Folders);
}

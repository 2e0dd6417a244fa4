using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Git;

/// <summary>
/// Reads the main project's past in its own checkout, and an external's in a scratch clone without files. So it does not matter
/// whether the external is checked out, or from where.
/// </summary>
internal sealed class GitRepositoryLog(GitProgram git) : IRepositoryLog
{
    private readonly ScratchFolder scratch = new();
    private readonly Answers<string, string> clones = new();

    public Wanted Find(Wanted main, string revision) => Pin(main with { Revision = Revisions.Pin(revision) });

    public Wanted Pin(Wanted external)
    {
        var clone = external with { Folder = FolderOf(external) };

        // Externals of one repository share its clone, and a fetch into that takes git's locks.
        lock (clone.Folder)
        {
            var state = git.Read(clone.Folder, reader => GitState.Read(reader, clone.Url));
            var commit = clone.Revision is { } revision ? CommitOf(clone, state, revision) : CommitOnBranch(clone, state);
            return external with { Revision = commit, PointInTime = null };
        }
    }

    public PointInTime TimeOf(Wanted exact)
    {
        var seconds = git.Local(FolderOf(exact), "log", "-1", "--no-show-signature", "--format=%ct", $"{exact.Revision}", "--");
        return new PointInTime(DateTimeOffset.FromUnixTimeSeconds(Revisions.Number(seconds) ?? 0));
    }

    public IReadOnlyList<LogEntry>? Between(Wanted earlier, Wanted later)
    {
        var folder = FolderOf(later);
        if (FolderOf(earlier) == folder)
        {
            return GitLogReader.Read(git, folder, $"{earlier.Revision}..{later.Revision}");
        }

        // A fork need not have the commit that the other repository was at.
        var known = git.Lines(FolderOf(earlier), "rev-list", $"{earlier.Revision}", "--").ToHashSet();
        var commits = GitLogReader.Read(git, folder, $"{later.Revision}");
        var shared = commits.RemoveAll(commit => known.Contains(commit.Revision));
        return shared == 0 ? null : commits;
    }

    public void Dispose() => scratch.Dispose();

    private string FolderOf(Wanted wanted) =>
        wanted is { IsMain: false, Url: { } url } ? clones.To(url, () => Clone(wanted, url)) : wanted.Folder;

    private string Clone(Wanted wanted, string url)
    {
        var folder = scratch[Path.GetRandomFileName()];

        // What the checkout has already is not downloaded again.
        var hasCheckout = Path.IsPathRooted(wanted.Folder) && Directory.Exists(Path.Join(wanted.Folder, ".git"));
        string[] reference = hasCheckout ? [$"--reference-if-able={wanted.Folder}"] : [];
        string[] options = ["--progress", "--no-checkout", "--no-local", "--template=", "--filter=blob:none", .. reference];
        var global = GitOptions.Split("clone", wanted, OptionUse.Checkout, git.Run).Global;
        string[] arguments = [.. global, "clone", .. options, "--", RepositoryUrl.WithoutPassword(url), folder];
        git.Remote(url, null, arguments, beforeAttempt: () => Folders.TryDelete(folder));
        return folder;
    }

    private string CommitOf(Wanted clone, GitState state, string revision)
    {
        if (clone.IsMain)
        {
            return git.Read(clone.Folder, reader => reader.Commit(revision) ?? state.Resolve(reader, revision))
                ?? throw new ExternalsException(
                    ErrorId.RevisionNotFound,
                    $"'{clone.Folder}' has no revision '{revision}'. Check it, or run 'git fetch --tags' first."
                );
        }

        var commit = git.Read(clone.Folder, reader => state.Resolve(reader, revision));
        if (commit is null && state.Remote is { } remote)
        {
            commit = new GitFetcher(git, clone, remote with { Url = clone.Url ?? remote.Url }).Revision(state, revision);
        }

        return commit
            ?? throw new ExternalsException(
                ErrorId.RevisionNotFound,
                $"{clone.Url} has no revision '{revision}'. Check it against that repository's log."
            );
    }

    private string CommitOnBranch(Wanted clone, GitState state)
    {
        var tip = clone.Branch is { } branch ? git.Read(clone.Folder, reader => TipOf(branch, state, reader)) : state.Head;
        if (tip is null)
        {
            throw new ExternalsException(
                ErrorId.BranchNotFound,
                $"{clone.Url ?? clone.Folder} has no commit on the branch '{clone.Branch ?? state.Branch}'. Check its name."
            );
        }

        if (clone.PointInTime is not { Instant: var instant })
        {
            return tip;
        }

        var noLaterThan = $"--min-age={instant.ToUnixTimeSeconds()}";
        var commit = git.Local(clone.Folder, "rev-list", "-1", "--first-parent", noLaterThan, tip, "--");
        return commit.Length > 0
            ? commit
            : throw new ExternalsException(ErrorId.NotYetCreated, $"Its branch had no commit yet at {instant:u}.");
    }

    // As for "git clone --branch", the branch of a definition may be a tag.
    private static string? TipOf(string branch, GitState state, IGitReader reader)
    {
        var tip = state.Remote is { } remote ? reader.Commit(remote.TrackingRef(branch)) : null;
        return tip ?? GitState.Tag(reader, branch);
    }
}

using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;

namespace Externals.Git;

/// <summary>git: LibGit2Sharp reads, and the program does the network and the changes.</summary>
public sealed class GitScm(Run run, Network network) : IScm, ILocalHistory
{
    private readonly GitProgram git = new(run, network);

    public Scm Kind => Scm.Git;

    public ILocalHistory LocalHistory => this;

    public IPusher Pusher => new GitPusher(git);

    public ISparseCheckouts SparseCheckouts => new GitSparseCheckouts(git);

    public ISubmodules Submodules => new GitSubmodules(git);

    public IAddressSettings AddressSettings => new GitAddresses(run, network);

    public IRewinder Rewinder => new GitRewinder(git);

    public IDiffReader Diffs => new GitDiffReader(git);

    public ILogReader Logs => new GitLogReader(git);

    public INameLister Names => new GitNameLister(git);

    public void Probe(string url) => git.Remote(url, null, ["ls-remote", "--", RepositoryUrl.WithoutPassword(url), "HEAD"]);

    public IReadOnlyList<Checkout> Observe(IReadOnlyList<Wanted> places, CheckoutDetails details) =>
        run.Map(
            places,
            place =>
            {
                try
                {
                    return new GitObserver(git).Observe(place, details);
                }
                catch (Exception error) when (ExternalsException.IsExpected(error))
                {
                    return Checkout.Unreadable(Kind, error);
                }
            },
            Environment.ProcessorCount + 1
        );

    public Checkout Compare(Wanted wanted, Checkout checkout) => new RemoteStatus(git, wanted).Compare(checkout);

    public Work FindWork(Wanted wanted) => new GitWorkFinder(git, wanted.Folder).Find();

    public IReadOnlyList<string> FindWorkMissingOnServers(Wanted wanted) => ServerCheck.FindMissing(git, wanted.Folder);

    public IReadOnlyList<string> IgnoredFiles(Wanted wanted) => new GitFiles(git, wanted.Folder).IgnoredWithSubmodules();

    public IReadOnlyList<string> TrackedFiles(string folder, string path) =>
        [.. new GitFiles(git, folder).Index(path).Where(entry => !entry.IsSubmodule).Select(entry => entry.Path)];

    public void CopyPrivateIgnores(string from, string to) => GitIgnore.CopyPrivate(from, to);

    public void Rename(string from, string to)
    {
        // It may have been a submodule once, whose links to its history would not survive the move.
        for (var outer = Path.GetDirectoryName(from); outer is not null; outer = Path.GetDirectoryName(outer))
        {
            if (SubmoduleHistory.In(outer).Any(history => history.IsOf(from)))
            {
                new Gitlinks(run, network).TakeHistoryBack(outer, RelativePath.Between(outer, from));
            }
        }

        Folders.Move(from, to);
        LinkedWorktree.Repair(git, from, to);
    }

    public string? Create(Wanted wanted, string staging) => new GitCloner(git).Clone(wanted, staging);

    public bool TryRelocate(Wanted wanted, Checkout checkout) =>
        wanted.Url is { } url && new GitRelocator(git, wanted.Folder).TryRelocate(url, wanted.IsMain);

    public StepResult Move(Wanted wanted, Checkout checkout, MoveOptions options) => new GitMover(git, wanted, options).Move();

    // A branch or HEAD~1 moves, and a tag of one's own means nothing to others.
    public string LastingName(Wanted wanted)
    {
        var state = git.Read(wanted.Folder, reader => GitState.Read(reader, wanted.Url));
        var (head, revision) = (state.Head!, wanted.Revision!);
        if (head.StartsWith(revision, StringComparison.OrdinalIgnoreCase))
        {
            return revision;
        }

        var onServer = state.Remote is { } remote ? new RemoteRefs(git, wanted, remote).TagCommit(revision) : null;
        if (onServer is not null && onServer != head)
        {
            git.Run.Reporter.Warn(
                $"{wanted.Folder}: the server has moved the tag {revision} to {Revisions.Brief(onServer)}, so the commit that is checked "
                    + $"out, {Revisions.Brief(head)}, is written in its place. To take the moved tag, run 'git fetch --tags --force' "
                    + $"there, then the command with -Revision {revision}."
            );
        }

        return onServer == head ? revision : head;
    }

    public void Recover(string folder, string note, DateTime started) => new GitRecovery(git, folder).Recover(note, started);

    public void FinishExport(Wanted wanted, bool keepMetadata)
    {
        if (!keepMetadata)
        {
            new GitSubmodules(git).RemoveMetadata(wanted);
            Staging.Remove(Path.Join(wanted.Folder, ".git"), []);
        }
    }

    public PointInTime TimeOf(Wanted wanted, Checkout checkout) =>
        new(
            DateTimeOffset.FromUnixTimeSeconds(
                Revisions.Number(git.Local(wanted.Folder, "log", "-1", "--no-show-signature", "--format=%ct", "HEAD", "--"))!.Value
            )
        );

    public bool SetIgnored(string folder, string path, bool ignored, bool isPrivate) =>
        GitIgnore.Set(folder, path, ignored, isPrivate, git);

    public void Add(Wanted wanted, IReadOnlyList<string> paths) => new GitCommitter(git, wanted.Folder).Add(paths);

    public string? Commit(IReadOnlyList<Wanted> places, string url, string message) =>
        new GitPublisher(git, places.Single().Folder).Commit(message);

    public StepResult Tag(Wanted main, Checkout checkout, TagRequest request, IReadOnlyList<Replacement> replacements) =>
        new GitPublisher(git, main.Folder).Tag(request, replacements);
}

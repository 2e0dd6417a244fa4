using Externals.Checkouts;
using Externals.Definitions;
using Externals.Running;
using Externals.Urls;

namespace Externals.Git;

/// <summary>git: LibGit2Sharp reads, and the program does the network and the changes.</summary>
public sealed class GitScm(Run run, Network network) : IScm
{
    private readonly GitProgram git = new(run, network);

    public Scm Kind => Scm.Git;

    public void Probe(string url) => git.Remote(url, null, ["ls-remote", "--", RepositoryUrl.WithoutPassword(url), "HEAD"]);

    public IReadOnlyList<Checkout> Observe(IReadOnlyList<Wanted> places, Look look) =>
        run.Map(
            places,
            place =>
            {
                try
                {
                    return new GitObserver(git).Observe(place, look);
                }
                catch (Exception error) when (ExternalsException.IsExpected(error))
                {
                    return Checkout.Unreadable(Kind, error);
                }
            },
            Environment.ProcessorCount + 1
        );

    // git refuses to check out a path with a .git segment.
    public IReadOnlyList<string> Planted(IReadOnlyList<string> folders) => [];

    public Checkout Compare(Wanted wanted, Checkout checkout)
    {
        var state = git.Read(wanted.Folder, reader => GitState.Read(reader, wanted.Url));
        var upstream = state.Upstream
            ?? (
                state is { Branch: null, Remote: { } remote } && (wanted.Branch ?? state.DefaultBranch) is { } branch
                    ? new Upstream(remote, branch)
                    : null
            );
        if (
            upstream is null
            || state.Head is null
            || new GitFetcher(git, wanted, upstream.Remote).Branch(upstream.Branch, upstream.Tip) is not { } tip
        )
        {
            return checkout;
        }

        var (ahead, behind) = git.Read(wanted.Folder, reader => reader.Distance(state.Head, tip));
        return checkout with { Ahead = ahead, Behind = behind };
    }

    public Work FindWork(Wanted wanted) => new GitObserver(git).FindWork(wanted.Folder);

    public string? Create(Wanted wanted, string staging) => new GitCloner(git).Clone(wanted, staging);

    public bool TryRelocate(Wanted wanted, Checkout checkout) => new GitCloner(git).TryRelocate(wanted);

    public Arrival Move(Wanted wanted, Checkout checkout, MoveOptions options) =>
        checkout.Unfinished is { } operation
            ? throw new ExternalsException(
                ErrorId.Conflict,
                $"It is in the middle of {operation}. Finish or abort that with git, then run the command again."
            )
            : new GitMover(git, wanted, options).Move();

    // A branch or HEAD~1 moves, and a tag of one's own means nothing to others.
    public string LastingName(Wanted wanted)
    {
        var (state, revision) = (git.Read(wanted.Folder, reader => GitState.Read(reader, wanted.Url)), wanted.Revision!);
        var isLasting =
            state.Head!.StartsWith(revision, StringComparison.OrdinalIgnoreCase)
            || (state.Remote is { } remote && new RemoteRefs(git, wanted, remote).HasTag(revision));
        return isLasting ? revision : state.Head;
    }

    public void Recover(string folder, string note, DateTime started) => new GitRecovery(git, folder).Recover(note, started);

    public void FinishExport(Wanted wanted, bool keepMetadata)
    {
        if (!keepMetadata)
        {
            Staging.Remove(Path.Join(wanted.Folder, ".git"), []);
        }
    }

    public Moment MomentOf(Wanted wanted, Checkout checkout) =>
        new(
            DateTimeOffset.FromUnixTimeSeconds(
                Revisions.Number(git.Local(wanted.Folder, "log", "-1", "--no-show-signature", "--format=%ct", "HEAD", "--"))!.Value
            )
        );

    public bool SetIgnored(string folder, string path, bool ignored, bool isPrivate) =>
        GitIgnore.Set(folder, path, ignored, isPrivate, git);

    public string? Commit(IReadOnlyList<Wanted> places, string url, string message) =>
        new GitPublisher(git, places.Single().Folder).Commit(message);

    public IPusher Pusher => new GitPusher(git);

    public bool EqualsNewest(Wanted wanted, Checkout checkout) => true;

    public Arrival Tag(Wanted main, Checkout checkout, TagRequest request, IReadOnlyList<Replacement> replacements) =>
        new GitPublisher(git, main.Folder).Tag(request, replacements);
}

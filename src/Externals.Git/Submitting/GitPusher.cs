using Externals.Model;
using Externals.Providers;

namespace Externals.Git;

internal sealed class GitPusher(GitProgram git) : IPusher
{
    public CommitPreview PreviewCommit(Wanted wanted) => new GitCommitter(git, wanted.Folder).Preview();

    public IPush? PreparePush(Wanted wanted, bool followsCommit, Action<string> trust)
    {
        var settings = PushSettings.Read(git, wanted.Folder);
        if (settings is null || (!followsCommit && !HasOwnCommits(wanted.Folder, settings)))
        {
            return null;
        }

        trust(settings.Url);
        return GitPush.Prepare(git, wanted, settings, followsCommit);
    }

    public void EnsureFetchable(Wanted external)
    {
        var state = git.Read(external.Folder, reader => GitState.Read(reader, external.Url));
        if (state.Remote is not { } remote)
        {
            return;
        }

        var server = new ServerHistory(git, external.Folder, remote.Name);
        if (external.Revision is { } revision)
        {
            EnsureHasRevision(server, external.Folder, revision);
        }
        else if (external.Branch is { } branch && IsLocal(external.Folder, GitState.Heads + branch))
        {
            EnsureHasBranch(server, external.Folder, branch);
        }
    }

    private static void EnsureHasBranch(ServerHistory server, string folder, string branch)
    {
        if (!server.HasBranch(branch))
        {
            throw new ExternalsException(
                ErrorId.BranchNotFound,
                $"{server.Url} has no branch '{branch}'. Run 'git push {server.Remote} {branch}' in '{folder}'."
            );
        }
    }

    private static void EnsureHasTag(ServerHistory server, string folder, string tag)
    {
        if (!server.HasTag(tag))
        {
            throw new ExternalsException(
                ErrorId.RevisionNotFound,
                $"{server.Url} has no tag '{tag}'. Run 'git push {server.Remote} tag {tag}' in '{folder}'."
            );
        }
    }

    private void EnsureHasRevision(ServerHistory server, string folder, string revision)
    {
        if (git.Read(folder, reader => reader.Commit(revision)) is not { } commit)
        {
            // It was not made here, so it is no worse known to others than to this checkout.
            return;
        }

        if (IsLocal(folder, GitState.Tags + revision))
        {
            EnsureHasTag(server, folder, revision);
        }
        else if (IsLocal(folder, GitState.Heads + revision))
        {
            EnsureHasBranch(server, folder, revision);
        }
        else
        {
            server.EnsureHas(commit);
        }
    }

    private bool IsLocal(string folder, string name) => git.Read(folder, reader => reader.Commit(name)) is not null;

    /// <summary>A checkout that only follows its upstream is not pushed, as the user may have no right to push there.</summary>
    private bool HasOwnCommits(string folder, PushSettings settings)
    {
        if (settings.Head is null)
        {
            return false;
        }

        if (settings.Upstream is not { } upstream)
        {
            return true;
        }

        var tip = git.Read(folder, reader => reader.Commit(upstream.TrackingRef));
        if (tip == settings.Head)
        {
            return false;
        }

        // With no tip, the upstream branch has been deleted and pruned.
        var commits = new LocalCommits(git, folder);
        var own = tip is null
            ? commits.CountOwn([settings.Head])[settings.Head]
            : commits.Compare(settings.Head, tip, [upstream.TrackingRef]).Own;
        return own > 0;
    }
}

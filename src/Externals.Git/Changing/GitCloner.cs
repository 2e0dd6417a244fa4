using System.Text;
using Externals.Checkouts;
using Externals.Definitions;
using Externals.Files;
using Externals.Urls;

namespace Externals.Git;

/// <summary>Makes checkouts, and gives existing ones a new origin.</summary>
internal sealed class GitCloner(GitProgram git)
{
    private const string CandidateRefs = "refs/externals/candidate/";

    public string? Clone(Wanted wanted, string staging)
    {
        var (url, isAtTip) = (wanted.Url!, wanted is { Revision: null, Moment: null });
        var start = GitOptions.Command("clone", wanted, wanted.IsExport ? OptionUse.Export : OptionUse.Checkout, git.Run);
        var isShallow = start.Any(option =>
            option.StartsWith("--depth", StringComparison.Ordinal) || option.StartsWith("--shallow", StringComparison.Ordinal)
        );

        // A frozen external must not depend on its branch, which may have been deleted since.
        string[] what =
            !isAtTip ? ["--no-checkout"]
            : wanted.Branch is { } branch ? [$"--branch={branch}"]
            : [];
        void Run(params string[] depth) =>
            git.Remote(url, null, [.. start, "--progress", .. what, .. depth, "--", RepositoryUrl.WithoutPassword(url), staging], () =>
                Folders.Delete(staging)
            );
        try
        {
            // git ignores a depth for a plain path unless told to treat it as a remote.
            Run(
                isShallow ? ["--no-local"]
                : wanted is { IsExport: true, Moment: null } ? ["--no-local", "--depth=1"]
                : []
            );
        }
        catch (ExternalsException error)
            when (wanted.IsExport && error.Message.Contains("does not support shallow", StringComparison.Ordinal))
        {
            Run();
        }

        var (head, isDetached) = git.Read(staging, reader => (reader.Commit("HEAD"), reader.Target("HEAD") is null));
        if (!isAtTip || head is null)
        {
            return new GitMover(git, wanted with { Folder = staging, Options = ScmOptions.None }, new MoveOptions(Force: true))
            {
                IsFresh = true,
            }
                .Move()
                .Revision;
        }

        if (isDetached)
        {
            git.Local(staging, "update-ref", GitObserver.SharedRefs + head, head);
        }

        return head;
    }

    /// <summary>The new address is the same repository if it has all that the checkout had from the old one on its way to HEAD.</summary>
    public bool TryRelocate(Wanted wanted)
    {
        var (folder, url) = (wanted.Folder, wanted.Url!);
        var state = git.Read(folder, reader => GitState.Read(reader, null));
        if (state is not { Remote: not null, Head: not null } || LastFetched(folder, state) is not { } known)
        {
            return false;
        }

        try
        {
            git.Remote(
                url,
                folder,
                ["fetch", "--progress", "--no-tags", "--", RepositoryUrl.WithoutPassword(url), $"+{GitState.Heads}*:{CandidateRefs}*"]
            );
            if (git.Local(folder, "rev-list", "-1", known, "--not", $"--glob={CandidateRefs}*", "--").Length > 0)
            {
                return false;
            }
        }
        finally
        {
            var deletions = git.Local(folder, "for-each-ref", "--format=delete %(refname)", CandidateRefs);
            git.Local(folder, ["update-ref", "--stdin"], Encoding.UTF8.GetBytes(deletions.Length > 0 ? deletions + "\n" : ""));
        }

        git.Local(folder, "config", $"remote.{state.Remote.Name}.url", RepositoryUrl.WithoutPassword(url));
        return true;
    }

    /// <summary>The newest commit on the way to HEAD that came from a remote.</summary>
    private string? LastFetched(string folder, GitState state)
    {
        if (state.Upstream is { } upstream)
        {
            return git.Read(folder, reader => reader.Commit(upstream.TrackingRef));
        }

        var local = git.Local(
            folder,
            "rev-list",
            "--boundary",
            "HEAD",
            "--not",
            "--remotes",
            $"--glob={GitObserver.SharedRefs}*",
            "--"
        );
        return local.Length == 0 ? state.Head : Array.Find(local.Split('\n'), line => line.StartsWith('-'))?[1..];
    }
}

using Externals.Model;
using Externals.Platform;

namespace Externals.Git;

/// <summary>Makes checkouts.</summary>
internal sealed class GitCloner(GitProgram git)
{
    public string? Clone(Wanted wanted, string staging)
    {
        var url = wanted.Url!;
        var isAtTip = wanted is { Revision: null, PointInTime: null };
        var use = wanted.IsExport ? OptionUse.Export : OptionUse.Checkout;
        string[] start = [.. GitOptions.Command("clone", wanted, use, git.Run), .. GitSparseCheckouts.CloneOptions(wanted)];

        // Options such as --depth and --filter ask for less than a mirror would download.
        var isFromCache = start is ["clone"] && TryCache(wanted, url, staging, isAtTip);
        if (!isFromCache)
        {
            Download(wanted, url, staging, start, isAtTip);
        }

        var state = git.Read(staging, reader => GitState.Read(reader, url));
        if (!isAtTip || state.Head is null)
        {
            var place = wanted with { Folder = staging, Options = ScmOptions.None };
            return new GitMover(git, place, new MoveOptions(Force: true), isFresh: true).Move().Revision;
        }

        if (state.Branch is null)
        {
            git.Keep(staging, state.Head);
        }

        if (!wanted.IsMain)
        {
            new FollowedDefinition(state.Remote?.Name, state.Branch, null).Write(staging);
            IndexTime.Renew(git, staging);
        }

        return state.Head;
    }

    private bool TryCache(Wanted wanted, string url, string staging, bool isAtTip)
    {
        // A frozen export fetches its one commit from the server in any case.
        if (wanted is { IsExport: true, Revision: not null })
        {
            return false;
        }

        string[] branch = isAtTip && wanted.Branch is { } name ? [$"--branch={name}"] : [];
        string[] depth = isAtTip && wanted.IsExport ? ["--no-local", "--depth=1"] : [];
        return new CachedClone(git, url, staging).TryClone([.. branch, .. depth], writesFiles: isAtTip);
    }

    /// <summary>
    /// Runs <c>git clone</c> against the server. <paramref name="start"/> is the subcommand with the definition's options.
    /// </summary>
    private void Download(Wanted wanted, string url, string staging, string[] start, bool isAtTip)
    {
        var isShallow = start.Any(option =>
            option.StartsWith("--depth", StringComparison.Ordinal) || option.StartsWith("--shallow", StringComparison.Ordinal)
        );

        // A frozen external must not depend on its branch, which may have been deleted since.
        string[] checkout = wanted switch
        {
            _ when !isAtTip => ["--no-checkout"],
            { Branch: { } branch } => [$"--branch={branch}"],
            _ => [],
        };

        // git ignores a depth for a plain path unless told to treat it as a remote.
        string[] depth = wanted switch
        {
            _ when isShallow => ["--no-local"],
            { IsExport: true, PointInTime: null } => ["--no-local", "--depth=1"],
            _ => [],
        };

        void CloneWith(string[] limits)
        {
            string[] arguments = [.. start, "--progress", .. checkout, .. limits, "--", RepositoryUrl.WithoutPassword(url), staging];
            git.Remote(url, null, arguments, beforeAttempt: () => Folders.Delete(staging));
        }

        try
        {
            CloneWith(depth);
        }
        catch (ExternalsException error)
            when (wanted.IsExport && error.Message.Contains("does not support shallow", StringComparison.Ordinal))
        {
            CloneWith([]);
        }
    }
}

using Externals.Checkouts;
using Externals.Definitions;
using Externals.Files;
using Externals.Urls;

namespace Externals.Git;

/// <summary>Makes checkouts.</summary>
internal sealed class GitCloner(GitProgram git)
{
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
        }

        return state.Head;
    }
}

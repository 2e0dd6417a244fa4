using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Git;

/// <summary>Removes the files of submodules that their parent no longer has. Their history stays in <c>.git/modules</c>.</summary>
internal sealed class DroppedSubmodules(GitProgram git, string parent)
{
    /// <summary>Those that are checked out although neither the index nor HEAD has them.</summary>
    public List<string> Find()
    {
        var paths = SubmoduleHistory.In(parent).Select(history => history.PathIn(git, parent)).OfType<string>().ToList();
        if (paths.Count == 0)
        {
            return [];
        }

        var index = new GitFiles(git, parent).Index([.. paths]);
        bool IsTracked(string path) =>
            index.Exists(entry => entry.IsSubmodule ? entry.Path == path : RelativePath.Below(path, entry.Path) is not null);
        var untracked = paths.FindAll(path => !IsTracked(path));
        if (untracked.Count == 0)
        {
            return [];
        }

        // One that only the index has lost is being removed by the user, who may want to keep its files.
        var inHead = git.Ask(parent, ["--literal-pathspecs", "ls-tree", "-z", "HEAD", "--", .. untracked]) ?? "";
        var recorded = inHead.Split('\0').Where(line => line.StartsWith(IndexEntry.SubmoduleMode, StringComparison.Ordinal));
        return [.. untracked.Except(recorded.Select(line => line.Split('\t', 2)[1]))];
    }

    /// <summary>Before the parent goes to a commit that has files of its own at this path.</summary>
    public void MakeRoom(string path, MoveOptions options)
    {
        var folder = RelativePath.Under(parent, path);
        if (Folders.IsVacant(folder))
        {
            return;
        }

        var obstacles = options.SkipsSubmodules ? ["-SkipSubmodules leaves it alone"] : Obstacles(folder, keepsIgnored: true);
        if (obstacles.Count > 0)
        {
            throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                $"The new revision has files of its own where the submodule {path} is, and {string.Join("; ", obstacles)}. "
                    + $"Save what you need, then run 'git submodule deinit --force {path}' there."
            );
        }

        // An empty folder is a submodule that is not checked out, and no change, should the update fail.
        Shelving.TakeAway(git.Run, folder, [], options.Force);
        Directory.CreateDirectory(folder);
    }

    public SubmoduleOutcome Remove(string path, SubmoduleOptions options)
    {
        var folder = RelativePath.Under(parent, path);
        var stays = new StepResult(ExternalAction.Orphaned, null, "is no longer defined, and stays");
        if (!options.Approve(folder, "Remove the submodule, which is no longer defined"))
        {
            return new SubmoduleOutcome(path, null, stays);
        }

        var obstacles = options is { Force: true, Prune: true } ? [] : Obstacles(folder, keepsIgnored: !options.Prune);
        if (obstacles.Count > 0)
        {
            var problem = new ExternalsException(
                options.Prune ? ErrorId.WorkWouldBeLost : ErrorId.DestinationOccupied,
                $"Its parent no longer has this submodule, but {string.Join("; ", obstacles)}. "
                    + "-Prune removes it with its ignored files. -Prune -Force removes it whatever it holds."
            );
            return new SubmoduleOutcome(path, null, stays, problem);
        }

        Shelving.TakeAway(git.Run, folder, [], options.Force);
        Folders.DeleteEmpty(Path.GetDirectoryName(folder), parent);
        return new SubmoduleOutcome(path, null, new StepResult(ExternalAction.Removed, null, "no longer defined"));
    }

    /// <summary>Why the files cannot go. Branches and stashes are in the history, which stays, unless that is in the folder itself.</summary>
    private List<string> Obstacles(string folder, bool keepsIgnored)
    {
        var name = RelativePath.Between(parent, folder);
        if (!File.Exists(Path.Join(folder, ".git")) || ScmFolder.Find(folder, Scm.Git) is not { } history)
        {
            return [$"{name} holds files or a repository of its own"];
        }

        var obstacles = new List<string>();
        var finder = new GitWorkFinder(git, folder);
        var work = finder.Find();
        if (work.Changes.Count > 0)
        {
            obstacles.Add($"{name} has changes: {WorkGuard.Describe(work.Changes)}");
        }

        if (work.Unpushed > 0)
        {
            obstacles.Add($"{name} has {work.Unpushed} unpushed commit(s)");
        }

        if (UnfinishedOperation.In(history) is { } unfinished)
        {
            obstacles.Add($"{name} is in the middle of {unfinished.Name}");
        }

        obstacles.AddRange(finder.IgnoredRepositories().Select(path => $"{name} has a repository in {path}"));
        var ignored = keepsIgnored ? new GitFiles(git, folder).Ignored() : [];
        if (ignored.Count > 0)
        {
            obstacles.Add($"{name} has ignored files: {WorkGuard.Name(ignored)}");
        }

        foreach (var inner in Nesting.CheckoutsIn(folder))
        {
            obstacles.AddRange(Obstacles(RelativePath.Under(folder, inner), keepsIgnored));
        }

        return obstacles;
    }
}

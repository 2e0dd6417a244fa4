using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;

namespace Externals.Git;

/// <summary>Reads, makes and undoes submodules with the git program.</summary>
public sealed class Gitlinks(Run run, Network network) : IGitlinks
{
    private const string Mode = "160000";

    private readonly GitProgram git = new(run, network);

    public IReadOnlyDictionary<string, string> Read(string folder)
    {
        var commits = new Dictionary<string, string>();
        foreach (var (path, commit) in IndexEntries(folder))
        {
            if (commit is not null)
            {
                commits.Add(path, commit);
            }
        }

        return commits;
    }

    public void EnsureOwnsPath(string folder, string path)
    {
        var entries = IndexEntries(folder, path);
        if (entries.Any(entry => entry.Commit is null || entry.Path != path))
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                "git tracks files or has a conflict at this path. Resolve that with git, then run the command again."
            );
        }
    }

    public string? SharedCommit(Wanted place)
    {
        var unshared = new GitObserver(git).Unshared(place.Folder, "HEAD");
        if (unshared == 0)
        {
            return git.Local(place.Folder, "rev-parse", "HEAD");
        }

        return git.Ask(place.Folder, "merge-base", "HEAD", "@{upstream}");
    }

    public void Link(string folder, string path, string commit)
    {
        StageFile(folder);
        git.Local(folder, "update-index", "--add", "--cacheinfo", $"{Mode},{commit},{path}");
        git.Local(folder, "--literal-pathspecs", "submodule", "init", "--", path);
    }

    public void Unlink(string folder, string path, string name)
    {
        TakeHistoryBack(folder, path);
        git.Local(folder, "update-index", "--force-remove", "--", path);

        // Other worktrees share the settings and still have the submodule. One that was never initialized has none.
        var worktrees = git.Lines(folder, "worktree", "list", "--porcelain");
        if (worktrees.Count(line => line.StartsWith("worktree ", StringComparison.Ordinal)) == 1)
        {
            git.Ask(folder, "config", "--local", "--remove-section", $"submodule.{name}");
        }
    }

    public void StageFile(string folder) => git.Local(folder, "update-index", "--add", "--remove", "--", GitModulesFile.FileName);

    /// <summary>The index, with a commit for each gitlink that has no conflict.</summary>
    private IEnumerable<(string Path, string? Commit)> IndexEntries(string folder, params string[] paths) =>
        git.Local(folder, ["--literal-pathspecs", "ls-files", "--stage", "-z", "--", .. paths])
            .Split('\0', StringSplitOptions.RemoveEmptyEntries)
            .Select(entry => entry.Split('\t', 2))
            .Select(fields => (fields[1], fields[0].Split(' ') is [Mode, var commit, "0"] ? commit : null));

    /// <summary>Moves a submodule's history from its owner's <c>.git/modules</c> into its own folder.</summary>
    internal void TakeHistoryBack(string owner, string path)
    {
        var folder = SafePath.Resolve(owner, path);
        var own = Path.Join(folder, ".git");

        // The file that points at the history steps aside instead of going, so that a run that was killed can be finished.
        var aside = own + ".externals-tmp";
        if (File.Exists(aside) && !Path.Exists(own))
        {
            Folders.Move(aside, own);
        }

        if (ScmFolder.Find(folder, Scm.Git) is not { } history)
        {
            return;
        }

        var modules = SafePath.RealPath(Path.GetFullPath(git.Local(owner, "rev-parse", "--git-path", "modules"), owner));
        history = SafePath.RealPath(history);
        if (File.Exists(own) && !RelativePath.LeadsOutside(RelativePath.Between(modules, history)))
        {
            // The history of its own submodules lies inside its own, and the paths between them would break.
            var innerSubmodules = Read(folder).Keys;
            foreach (var inner in innerSubmodules)
            {
                TakeHistoryBack(folder, inner);
            }

            foreach (var settings in (string[])["config", "config.worktree"])
            {
                git.Ask(owner, "config", "--file", Path.Join(history, settings), "--unset", "core.worktree");
            }

            Folders.Move(own, aside);
            try
            {
                Folders.Move(history, own);
            }
            catch (Exception error) when (ExternalsException.IsExpected(error))
            {
                Folders.Move(aside, own);
                throw;
            }

            Folders.DeleteEmpty(Path.GetDirectoryName(history), Path.GetDirectoryName(modules)!);
        }

        Folders.Delete(aside);
        if (Directory.Exists(Path.Join(own, "worktrees")))
        {
            git.Local(folder, "worktree", "repair");
        }
    }
}

using Externals.Model;

namespace Externals.Git;

/// <summary>A further checkout of a repository, made by <c>git worktree add</c>.</summary>
/// <param name="Id">Its name in <c>.git/worktrees</c>.</param>
/// <param name="Folder">Where its files are, or were.</param>
/// <param name="IsInUse">False once its folder has been deleted, unless it is locked because that is on a drive that comes and goes.</param>
internal sealed record LinkedWorktree(string Id, string Folder, bool IsInUse)
{
    public static List<LinkedWorktree> List(string gitFolder)
    {
        var all = Path.Join(gitFolder, "worktrees");
        return Directory.Exists(all) ? [.. Directory.EnumerateDirectories(all).Select(Read)] : [];
    }

    /// <summary>Tells the worktrees, and a checkout that is one itself, that it has been renamed.</summary>
    public static void Repair(GitProgram git, string from, string to)
    {
        var trees = List(Path.Join(to, ".git"));
        if (trees.Count == 0 && !File.Exists(Path.Join(to, ".git")))
        {
            return;
        }

        var movedAlong = trees
            .Select(tree => RelativePath.Between(from, tree.Folder))
            .Where(path => !RelativePath.LeadsOutside(path))
            .Select(path => RelativePath.Under(to, path))
            .Where(Directory.Exists);
        git.Local(to, ["worktree", "repair", .. movedAlong]);
    }

    /// <summary>Null if it has no commit.</summary>
    public LocalRef? Head(GitProgram git, string folder)
    {
        var commit = git.Ask(folder, "rev-parse", "--verify", "--quiet", $"worktrees/{Id}/HEAD");
        return commit is null ? null : new LocalRef($"the HEAD of the deleted worktree '{Folder}'", commit, commit);
    }

    private static LinkedWorktree Read(string state)
    {
        var pointer = Path.Join(state, "gitdir");
        var dotGit = File.Exists(pointer) ? Path.GetFullPath(File.ReadAllText(pointer).Trim(), state) : null;
        var isInUse = Path.Exists(dotGit) || File.Exists(Path.Join(state, "locked"));
        return new LinkedWorktree(Path.GetFileName(state), Path.GetDirectoryName(dotGit) ?? state, isInUse);
    }
}

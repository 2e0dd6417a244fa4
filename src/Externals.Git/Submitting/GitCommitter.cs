using System.Text;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Git;

/// <summary>
/// <c>git commit --all</c>, but for the submodules that the user did not move: one that is merely stale would undo a colleague's
/// update.
/// </summary>
internal sealed class GitCommitter(GitProgram git, string folder)
{
    public CommitPreview Preview()
    {
        var plan = MakePlan();
        return new CommitPreview(plan.HasChanges, plan.LeftOut);
    }

    public void Add(IReadOnlyList<string> paths)
    {
        // Without --sparse, git refuses a new file outside the external's folders.
        string[] sparse = FolderRecord.Read(folder, Scm.Git).Count > 0 ? ["--sparse"] : [];
        string[] arguments = ["--literal-pathspecs", "add", .. sparse, "--pathspec-from-file=-", "--pathspec-file-nul"];
        git.Local(folder, arguments, Encoding.UTF8.GetBytes(string.Join('\0', paths)));
    }

    /// <summary>Null when there is nothing to commit.</summary>
    public string? Commit(string message)
    {
        var plan = MakePlan();
        if (!plan.HasChanges)
        {
            return null;
        }

        if (git.Read(folder, reader => reader.Target("HEAD")) is null)
        {
            throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                "It is on no branch, where a commit is soon lost. Switch to a branch first."
            );
        }

        using var scratch = new ScratchFolder();
        git.Local(folder, ["commit", "--quiet", "--file=-", .. Scope(plan.Moved, scratch)], Encoding.UTF8.GetBytes(message));
        return git.Read(folder, reader => reader.Commit("HEAD"));
    }

    /// <summary>
    /// The gitlinks that a commit made now would change, and those of the others that <paramref name="isAskedFor"/>.
    /// </summary>
    public IEnumerable<(string Path, string Commit)> GitlinksAfterCommit(Func<string, bool> isAskedFor)
    {
        var gitlinks = Gitlinks();
        if (gitlinks.Count == 0)
        {
            return [];
        }

        var plan = MakePlan();
        return gitlinks
            .Where(link => plan.Moved.ContainsKey(link.Path) || plan.Staged.Contains(link.Path) || isAskedFor(link.Path))
            .Select(link => (link.Path, plan.Moved.GetValueOrDefault(link.Path, link.Commit)));
    }

    private Plan MakePlan()
    {
        var plan = new Plan();
        var mayCancelOut = false;
        string[] options = ["--porcelain=v2", "-z", "--no-renames", "--untracked-files=no"];
        var status = git.Local(folder, ["--no-optional-locks", "status", .. options]);
        foreach (var line in status.Split('\0', StringSplitOptions.RemoveEmptyEntries).Where(line => line[0] != '#'))
        {
            if (line.Split(' ', 9) is not ["1", [var staged, var unstaged], var submodule, _, var mode, _, _, var recorded, var path])
            {
                plan.HasChanges = true;
                continue;
            }

            if (staged != '.')
            {
                plan.Staged.Add(path);
            }

            if (mode == IndexEntry.SubmoduleMode && unstaged != '.')
            {
                PlanSubmodule(plan, path, recorded, submodule);
            }
            else if (staged != '.' && unstaged != '.')
            {
                mayCancelOut = true;
                continue;
            }

            plan.HasChanges |= staged != '.' || mode != IndexEntry.SubmoduleMode || plan.Moved.ContainsKey(path);
        }

        if (mayCancelOut && !plan.HasChanges)
        {
            // A change that was staged and then undone in the file is none.
            using var scratch = new ScratchFolder();
            plan.HasChanges = git.Ask(folder, ["commit", "--dry-run", .. Scope(plan.Moved, scratch)]) is not null;
        }

        return plan;
    }

    /// <param name="plan">Gets the outcome.</param>
    /// <param name="path">Of the submodule.</param>
    /// <param name="recorded">Its commit in the index.</param>
    /// <param name="state">git's four letters: S, then C for another commit, M for edits and U for untracked files.</param>
    private void PlanSubmodule(Plan plan, string path, string recorded, string state)
    {
        var submodule = Path.Join(folder, path);
        if (!Path.Exists(Path.Join(submodule, ".git")))
        {
            plan.LeftOut.Add($"the missing submodule {path} ('git rm' removes it)");
            return;
        }

        if (state[2] == 'M')
        {
            plan.LeftOut.Add($"edits inside the submodule {path}");
        }

        if (state[1] != 'C' || git.Read(submodule, reader => reader.Commit("HEAD")) is not { } head)
        {
            return;
        }

        if (WasMovedOn(path, recorded, head))
        {
            plan.Moved[path] = head;
        }
        else
        {
            plan.LeftOut.Add($"the submodule {path}, which is not at its recorded commit ('git add' records where it is)");
        }
    }

    /// <summary>
    /// It builds on the recorded commit, and is at none that the parent has ever recorded, where an update may have left it.
    /// </summary>
    private bool WasMovedOn(string path, string recorded, string head)
    {
        var isAhead = git.Ask(Path.Join(folder, path), "merge-base", "--is-ancestor", recorded, head) is not null;
        if (!isAhead)
        {
            return false;
        }

        return !git.WasEverRecorded(folder, path, head);
    }

    /// <summary>
    /// The options that make git commit what is staged, every tracked file, and of the submodules only those that were moved.
    /// </summary>
    private string[] Scope(Dictionary<string, string> moved, ScratchFolder scratch)
    {
        var excluded = Gitlinks().Select(link => link.Path).Except(moved.Keys).Select(path => $":(exclude,literal){path}").ToList();
        if (excluded.Count == 0)
        {
            return ["--all"];
        }

        File.WriteAllText(scratch["paths"], string.Join('\0', excluded.Prepend(".")));
        return ["--include", $"--pathspec-from-file={scratch["paths"]}", "--pathspec-file-nul"];
    }

    private List<(string Path, string Commit)> Gitlinks() =>
        [.. new GitFiles(git, folder).Index().Where(entry => entry.IsSubmodule).Select(entry => (entry.Path, entry.Id))];

    private sealed class Plan
    {
        public bool HasChanges { get; set; }

        public HashSet<string> Staged { get; } = [];

        /// <summary>The submodules that the user has moved on, with their commits.</summary>
        public Dictionary<string, string> Moved { get; } = [];

        public List<string> LeftOut { get; } = [];
    }
}

using System.Text;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Git;

/// <summary>
/// Clears up after a git of ours that was killed or ran out of space, so that running the command again finishes the job.
/// </summary>
internal sealed class GitRecovery(GitProgram git, string folder)
{
    /// <summary>The journal's note, followed by the commit, while files are being changed to that commit's.</summary>
    public const string Checkout = "checkout";

    public const string Rebase = "rebase";

    /// <summary>The note while the files of a submodule are written into its empty folder.</summary>
    public const string Restore = "restore";

    private static readonly string[] RefFolders = ["refs", "reftable"];

    private readonly string gitFolder =
        ScmFolder.Find(folder, Scm.Git) ?? throw new ExternalsException(ErrorId.NotCheckedOut, $"'{folder}' is no git checkout.");

    private (DateTime Start, DateTime End) period;

    public void Recover(string note, DateTime started)
    {
        period = (started, Journal.EndOf(gitFolder));
        var staleLocks = Locks().Where(IsOfPeriod).ToList();
        foreach (var file in staleLocks)
        {
            file.Delete();
        }

        if (note.Split(' ') is [Checkout, { Length: > 0 } commit])
        {
            UndoCheckout(commit);
        }
        else if (note == Rebase)
        {
            UndoRebase();
        }
        else if (note == Restore)
        {
            RestoreFiles(git, folder);
        }
    }

    /// <summary>Writes the files of the index that are missing, and touches none that is there.</summary>
    public static string RestoreFiles(GitProgram git, string folder)
    {
        var missing = git.Bytes(folder, "ls-files", "--deleted", "-z");
        return git.Local(folder, ["checkout-index", "--index", "--quiet", "-z", "--stdin"], missing);
    }

    private static IEnumerable<FileInfo> LocksIn(string place)
    {
        var refFolders = RefFolders.Select(name => new DirectoryInfo(Path.Join(place, name))).Where(refs => refs.Exists);
        var refLocks = refFolders.SelectMany(refs => refs.EnumerateFiles("*.lock", SearchOption.AllDirectories));
        return refLocks.Concat(new DirectoryInfo(place).EnumerateFiles("*.lock"));
    }

    private IEnumerable<FileInfo> Locks() => new[] { gitFolder, CommonFolder.Of(gitFolder) }.Distinct().SelectMany(LocksIn);

    private void UndoCheckout(string commit)
    {
        var from = Commit("HEAD");
        if (from is null)
        {
            return;
        }

        // git moves HEAD even when it could not write every file.
        if (from == commit)
        {
            from = Commit("HEAD@{1}") ?? from;
        }

        TakeBack(from, commit);
    }

    /// <summary>
    /// Leaves alone a rebase that the user has begun or carried on since, and one with files that the user has edited.
    /// </summary>
    private void UndoRebase()
    {
        var rebase = new DirectoryInfo(Path.Join(gitFolder, "rebase-merge"));
        if (!rebase.Exists || !IsOfPeriod(rebase))
        {
            return;
        }

        var onto = WordOfLastLine(Path.Join(rebase.FullName, "onto"), 0);
        var lastPicked = WordOfLastLine(Path.Join(rebase.FullName, "done"), 1);
        if (onto is not null)
        {
            TakeBack("HEAD", onto);
        }

        if (lastPicked is not null)
        {
            TakeBack("HEAD", lastPicked);
        }

        var trackedChanges = Status().Where(entry => entry.Code != "??").Select(entry => FileAt(entry.Path));
        var hasUserEdits = trackedChanges.Any(file => file.Exists && !IsOfPeriod(file));
        if (!hasUserEdits)
        {
            git.Ask(folder, "rebase", "--abort");
        }
    }

    private static string? WordOfLastLine(string file, int index)
    {
        if (!File.Exists(file))
        {
            return null;
        }

        return File.ReadLines(file).LastOrDefault()?.Split(' ').ElementAtOrDefault(index);
    }

    /// <summary>Returns to HEAD the files that git had got to on its way from one commit to the other.</summary>
    private void TakeBack(string from, string commit)
    {
        var differences = git.Local(folder, "diff", "--name-status", "--no-renames", "--ignore-submodules", "-z", from, commit, "--")
            .Split('\0', StringSplitOptions.RemoveEmptyEntries)
            .Chunk(2)
            .ToDictionary(pair => pair[1], pair => pair[0]);
        var touched = new List<string>();
        var codesByPath = Status().GroupBy(entry => entry.Path, entry => entry.Code);
        foreach (var codes in codesByPath)
        {
            var path = codes.Key;
            if (!differences.TryGetValue(path, out var change))
            {
                continue;
            }

            var isChangedByGit = IsChangedByGit(path, change == "D" ? null : commit);
            if (!isChangedByGit)
            {
                continue;
            }

            var stagedCodes = codes.Where(code => code[0] is not (' ' or '?'));
            var hasUserStaged = stagedCodes.Any(_ => !IsStagedAsIn(commit, path));
            if (!hasUserStaged)
            {
                touched.Add(path);
            }
        }

        var head = Commit("HEAD");
        var notInHead = head == commit ? "D" : "A";
        var added = touched.Where(path => differences[path] == notInHead);
        var inHead = touched.Where(path => differences[path] != notInHead);
        foreach (var path in added)
        {
            Folders.Delete(RelativePath.Under(folder, path));
            Folders.DeleteEmpty(FileAt(path).DirectoryName, folder);
        }

        RunOnPaths(["reset", "--quiet", "--no-recurse-submodules", "HEAD"], touched);
        RunOnPaths(["checkout", "--quiet", "--no-recurse-submodules", "HEAD"], [.. inHead]);
    }

    private bool IsStagedAsIn(string commit, string path) =>
        git.Ask(folder, "--literal-pathspecs", "diff", "--cached", "--quiet", commit, "--", path) is not null;

    private void RunOnPaths(string[] command, List<string> paths)
    {
        if (paths.Count > 0)
        {
            git.Local(
                folder,
                ["--literal-pathspecs", .. command, "--pathspec-from-file=-", "--pathspec-file-nul"],
                Encoding.UTF8.GetBytes(string.Join('\0', paths))
            );
        }
    }

    /// <summary>
    /// The user may have edited a file before or since; git's is the new content, or was cut short or removed while git ran.
    /// </summary>
    private bool IsChangedByGit(string path, string? commit)
    {
        var file = FileAt(path);
        if (!Path.Exists(file.FullName))
        {
            var parent = file.Directory;
            while (parent is { Exists: false })
            {
                parent = parent.Parent;
            }

            return parent?.LastWriteTimeUtc >= period.Start;
        }

        if (commit is null || !file.Exists || file.LastWriteTimeUtc < period.Start)
        {
            return false;
        }

        var content = git.Bytes(folder, "cat-file", "--filters", $"{commit}:{path}");
        if (file.LinkTarget is { } target)
        {
            return Encoding.UTF8.GetString(content) == target;
        }

        if (file.Length != content.Length && !IsOfPeriod(file))
        {
            return false;
        }

        return content.AsSpan().StartsWith(SharedFile.ReadAllBytes(file.FullName));
    }

    private List<(string Code, string Path)> Status() =>
        [
            .. git.Local(folder, "--no-optional-locks", "status", "--porcelain", "--no-renames", "-z", "--untracked-files=all")
                .Split('\0', StringSplitOptions.RemoveEmptyEntries)
                .Select(entry => (entry[..2], entry[3..])),
        ];

    private bool IsOfPeriod(FileSystemInfo entry) => entry.LastWriteTimeUtc >= period.Start && entry.LastWriteTimeUtc <= period.End;

    private FileInfo FileAt(string path) => new(RelativePath.Under(folder, path));

    private string? Commit(string revision) => git.Ask(folder, "rev-parse", "--verify", "--quiet", revision);
}

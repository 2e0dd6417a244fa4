using System.Text;
using Externals.Checkouts;
using Externals.Files;

namespace Externals.Git;

/// <summary>Clears up after a git of ours that was killed or ran out of space, so that running the command again finishes the job.</summary>
internal sealed class GitRecovery(GitProgram git, string folder)
{
    /// <summary>The journal's note, followed by the commit, while files are being changed to that commit's.</summary>
    public const string Checkout = "checkout";

    public const string Rebase = "rebase";

    /// <summary>The note while the files of a submodule are written into its empty folder.</summary>
    public const string Restore = "restore";

    private static readonly string[] RefFolders = ["refs", "reftable"];

    private readonly string state = ScmFolder.Find(folder, Scm.Git)!;
    private (DateTime Start, DateTime End) period;

    public void Recover(string note, DateTime started)
    {
        period = (started, Journal.EndOf(state));
        Locks().Where(IsOfPeriod).ToList().ForEach(file => file.Delete());
        if (note.Split(' ') is [Checkout, { Length: > 0 } commit] && Commit("HEAD") is { } head)
        {
            // git moves HEAD even when it could not write every file.
            TakeBack(head == commit ? Commit("HEAD@{1}") ?? head : head, commit);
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

    private IEnumerable<FileInfo> Locks() =>
        new[] { state, CommonFolder.Of(state) }
            .Distinct()
            .SelectMany(place =>
                RefFolders
                    .Select(name => new DirectoryInfo(Path.Join(place, name)))
                    .Where(refs => refs.Exists)
                    .SelectMany(refs => refs.EnumerateFiles("*.lock", SearchOption.AllDirectories))
                    .Concat(new DirectoryInfo(place).EnumerateFiles("*.lock"))
            );

    /// <summary>Leaves alone a rebase that the user has begun or carried on since, and one with files that the user has edited.</summary>
    private void UndoRebase()
    {
        if (new DirectoryInfo(Path.Join(state, "rebase-merge")) is not { Exists: true } rebase || !IsOfPeriod(rebase))
        {
            return;
        }

        string? Word(string name, int index) =>
            Path.Join(rebase.FullName, name) is var file && File.Exists(file)
                ? File.ReadLines(file).LastOrDefault()?.Split(' ').ElementAtOrDefault(index)
                : null;
        foreach (var commit in new[] { Word("onto", 0), Word("done", 1) }.OfType<string>())
        {
            TakeBack("HEAD", commit);
        }

        if (Changed().TrueForAll(entry => entry.Code == "??" || FileAt(entry.Path) is not { Exists: true } file || IsOfPeriod(file)))
        {
            git.Ask(folder, "rebase", "--abort");
        }
    }

    /// <summary>Returns to HEAD the files that git had got to on its way from one commit to the other.</summary>
    private void TakeBack(string from, string commit)
    {
        var differences = git.Local(folder, "diff", "--name-status", "--no-renames", "--ignore-submodules", "-z", from, commit, "--")
            .Split('\0', StringSplitOptions.RemoveEmptyEntries)
            .Chunk(2)
            .ToDictionary(pair => pair[1], pair => pair[0]);
        var touched = Changed()
            .GroupBy(entry => entry.Path)
            .Where(entries =>
                differences.TryGetValue(entries.Key, out var change)
                && IsGits(entries.Key, change == "D" ? null : commit)
                && entries.All(entry =>
                    entry.Code[0] is ' ' or '?'
                    || git.Ask(folder, "--literal-pathspecs", "diff", "--cached", "--quiet", commit, "--", entry.Path) is not null
                )
            )
            .Select(entries => entries.Key)
            .ToList();
        var notInHead = Commit("HEAD") == commit ? "D" : "A";
        foreach (var path in touched.Where(path => differences[path] == notInHead))
        {
            Folders.Delete(RelativePath.Under(folder, path));
            Folders.DeleteEmpty(FileAt(path).DirectoryName, folder);
        }

        Apply(["reset", "--quiet", "--no-recurse-submodules", "HEAD"], touched);
        Apply(["checkout", "--quiet", "--no-recurse-submodules", "HEAD"], [.. touched.Where(path => differences[path] != notInHead)]);
    }

    private void Apply(string[] command, List<string> paths)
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

    /// <summary>The user may have edited a file before or since; git's is the new content, or was cut short or removed while git ran.</summary>
    private bool IsGits(string path, string? commit)
    {
        var file = FileAt(path);
        if (!Path.Exists(file.FullName))
        {
            var parent = file.Directory!;
            while (!parent.Exists)
            {
                parent = parent.Parent!;
            }

            return parent.LastWriteTimeUtc >= period.Start;
        }

        if (commit is null || !file.Exists || file.LastWriteTimeUtc < period.Start)
        {
            return false;
        }

        var content = git.Bytes(folder, "cat-file", "--filters", $"{commit}:{path}");
        return file.LinkTarget is { } target
            ? Encoding.UTF8.GetString(content) == target
            : (file.Length == content.Length || IsOfPeriod(file)) && content.AsSpan().StartsWith(File.ReadAllBytes(file.FullName));
    }

    private List<(string Code, string Path)> Changed() =>
        [
            .. git.Local(folder, "--no-optional-locks", "status", "--porcelain", "--no-renames", "-z", "--untracked-files=all")
                .Split('\0', StringSplitOptions.RemoveEmptyEntries)
                .Select(entry => (entry[..2], entry[3..])),
        ];

    private bool IsOfPeriod(FileSystemInfo entry) => entry.LastWriteTimeUtc >= period.Start && entry.LastWriteTimeUtc <= period.End;

    private FileInfo FileAt(string path) => new(RelativePath.Under(folder, path));

    private string? Commit(string revision) => git.Ask(folder, "rev-parse", "--verify", "--quiet", revision);
}

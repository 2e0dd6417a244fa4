using System.Text;
using Externals.Checkouts;
using Externals.Files;

namespace Externals.Git;

/// <summary>Clears up after a git of ours that was killed, so that running the command again finishes the job.</summary>
internal sealed class GitRecovery(GitProgram git, string folder)
{
    /// <summary>The journal's note, followed by the commit, while files are being changed to that commit's.</summary>
    public const string Checkout = "checkout";

    public const string Rebase = "rebase";

    // When only PowerShell was killed, its git may still be finishing.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    public void Recover(string note, DateTime started)
    {
        var state = ScmFolder.Find(folder, Scm.Git)!;
        List<FileInfo> Locks() => [.. new DirectoryInfo(state).EnumerateFiles("*.lock")
            .Concat(Directory.Exists(Path.Join(state, "refs")) ? new DirectoryInfo(Path.Join(state, "refs")).EnumerateFiles("*.lock", SearchOption.AllDirectories) : [])
            .Where(file => file.LastWriteTimeUtc >= started - TimeSpan.FromSeconds(1))];
        if (Locks().Count > 0)
        {
            git.Run.Cancellation.WaitHandle.WaitOne(Grace);
            git.Run.Cancellation.ThrowIfCancellationRequested();
            Locks().ForEach(file => file.Delete());
        }

        if (note.Split(' ') is [Checkout, { Length: > 0 } commit] && git.Ask(folder, "rev-parse", "--verify", "--quiet", "HEAD") is not null)
        {
            TakeBack(commit);
        }
        else if (note == Rebase && git.Local(folder, "status", "--porcelain", "--untracked-files=no").Length == 0)
        {
            git.Ask(folder, "rebase", "--abort");
        }
    }

    /// <summary>
    /// Returns to HEAD the files that git had got to. git had checked that they held no work, but the user may have edited one since;
    /// so only a file that is gone, or is the new content or the start of it, counts as git's.
    /// </summary>
    private void TakeBack(string commit)
    {
        var differences = git.Local(folder, "diff", "--name-status", "--no-renames", "--ignore-submodules", "-z", "HEAD", commit, "--")
            .Split('\0', StringSplitOptions.RemoveEmptyEntries).Chunk(2).ToDictionary(pair => pair[1], pair => pair[0]);
        var touched = git.Local(folder, "status", "--porcelain", "--no-renames", "-z", "--untracked-files=all")
            .Split('\0', StringSplitOptions.RemoveEmptyEntries).Select(entry => entry[3..]).Distinct()
            .Where(path => differences.TryGetValue(path, out var change) && IsGits(path, change == "D" ? null : commit))
            .ToList();
        foreach (var path in touched.Where(path => differences[path] == "A"))
        {
            Folders.Delete(RelativePath.Under(folder, path));
        }

        Apply(["reset", "--quiet", "HEAD"], touched);
        Apply(["checkout", "--quiet", "HEAD"], [.. touched.Where(path => differences[path] != "A")]);
    }

    private void Apply(string[] command, List<string> paths)
    {
        if (paths.Count > 0)
        {
            git.Local(folder, ["--literal-pathspecs", .. command, "--pathspec-from-file=-", "--pathspec-file-nul"], Encoding.UTF8.GetBytes(string.Join('\0', paths)));
        }
    }

    private bool IsGits(string path, string? commit)
    {
        var file = new FileInfo(RelativePath.Under(folder, path));
        if (!Path.Exists(file.FullName) || commit is null || !file.Exists)
        {
            return !Path.Exists(file.FullName);
        }

        var content = git.Bytes(folder, "cat-file", "--filters", $"{commit}:{path}");
        return file.LinkTarget is { } target ? Encoding.UTF8.GetString(content) == target : content.AsSpan().StartsWith(File.ReadAllBytes(file.FullName));
    }
}

using Externals.Model;
using Externals.Platform;
using Externals.Sync;

namespace Externals.Git;

/// <summary>
/// Stands before every change of a checkout's files.
/// git writes over ignored files in a rebase, and every external is an ignored folder.
/// </summary>
internal sealed class Overwrites(GitProgram git, string folder, MoveOptions options)
{
    /// <summary>Clears away what may go, and fails if anything else that git does not track would be written over.</summary>
    /// <param name="head">The commit that is checked out.</param>
    /// <param name="target">The one that is to be.</param>
    /// <param name="replayed">The files of the commits that a rebase will write, if only for a moment.</param>
    public void Prevent(string head, string target, IReadOnlyCollection<string> replayed)
    {
        var differences = Differences(head, target);
        var added = differences.Where(change => change.AddsFile).Select(change => change.Path).ToList();
        var newSubmodules = differences.Where(change => change.StartsSubmodule).Select(change => change.Path).ToList();
        var newFolders = added.Concat(newSubmodules).SelectMany(RelativePath.Ancestors).ToHashSet();
        foreach (var change in differences.Where(change => change.EndsSubmodule))
        {
            if (change.AddsFile || newFolders.Contains(change.Path) || RelativePath.Ancestors(change.Path).Any(added.Contains))
            {
                new DroppedSubmodules(git, folder).MakeRoom(change.Path, options);
            }
        }

        options.MakeRoom?.Invoke(new IncomingFiles(added, path => Read(target, path)));

        // A submodule needs only that a folder can be made; one that is there stays as it is.
        var obstacles = added
            .Union(replayed)
            .Union(InRenamedFolders(replayed, differences, newFolders))
            .Select(Obstacle)
            .Concat(newSubmodules.Select(FileOnTheWayTo));
        var lost = Untracked([.. obstacles.OfType<string>().Distinct()]);
        if (lost.Count > 0)
        {
            throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                $"The update would overwrite what git does not track here: {WorkGuard.Name(lost)}. "
                    + "Move that elsewhere, then run the command again."
            );
        }
    }

    /// <summary>A rebase puts a new file of a folder that was renamed into the folder that git takes for its new name.</summary>
    private IEnumerable<string> InRenamedFolders(
        IEnumerable<string> replayed,
        List<Difference> differences,
        HashSet<string> newFolders
    )
    {
        var oldFolders = differences.Where(change => change.IsDeletion).SelectMany(change => RelativePath.Ancestors(change.Path));
        var candidates = oldFolders.ToHashSet();
        var onDisk = newFolders.Append("").Where(path => Directory.Exists(RelativePath.Under(folder, path))).ToList();
        var moved =
            from path in replayed
            from old in RelativePath.Ancestors(path)
            where candidates.Contains(old)
            from renamed in onDisk
            select RelativePath.Join(renamed, path[(old.Length + 1)..]);
        return moved;
    }

    private List<Difference> Differences(string head, string target)
    {
        var fields = git.Fields(folder, "diff-tree", "-r", "--no-renames", "--ignore-submodules=none", "-z", head, target, "--");
        return
        [
            .. from pair in fields.Chunk(2)
            let modes = pair[0].TrimStart(':').Split(' ')
            select new Difference(pair[1], modes[0], modes[1]),
        ];
    }

    private byte[]? Read(string commit, string path)
    {
        var blob = git.Ask(folder, "rev-parse", "--verify", "--quiet", $"{commit}:{path}");
        return blob is null ? null : git.Bytes(folder, "cat-file", "blob", blob);
    }

    /// <summary>Those of these paths that are, or hold, something that the index does not have.</summary>
    private List<string> Untracked(List<string> occupied)
    {
        if (occupied.Count == 0)
        {
            return [];
        }

        var untracked = new GitFiles(git, folder).Untracked().ToHashSet(RelativePath.Comparer);
        var holders = untracked.SelectMany(RelativePath.Ancestors).ToHashSet(RelativePath.Comparer);
        return occupied.FindAll(path => holders.Contains(path) || RelativePath.Ancestors(path).Append(path).Any(untracked.Contains));
    }

    /// <summary>Whatever keeps a file from being written at this path.</summary>
    private string? Obstacle(string path)
    {
        if (FileOnTheWayTo(path) is { } file)
        {
            return file;
        }

        return Folders.IsVacant(RelativePath.Under(folder, path)) ? null : path;
    }

    /// <summary>A file or link at this path, or where a folder above it would have to be.</summary>
    private string? FileOnTheWayTo(string path) =>
        RelativePath.Ancestors(path).Prepend(path).LastOrDefault(step => Folders.IsFileOrLink(RelativePath.Under(folder, step)));

    private sealed record Difference(string Path, string OldMode, string NewMode)
    {
        private const string Absent = "000000";

        public bool AddsFile => OldMode is Absent or IndexEntry.SubmoduleMode && NewMode is not (Absent or IndexEntry.SubmoduleMode);

        public bool IsDeletion => NewMode == Absent;

        public bool StartsSubmodule => OldMode != IndexEntry.SubmoduleMode && NewMode == IndexEntry.SubmoduleMode;

        public bool EndsSubmodule => OldMode == IndexEntry.SubmoduleMode && NewMode != IndexEntry.SubmoduleMode;
    }
}

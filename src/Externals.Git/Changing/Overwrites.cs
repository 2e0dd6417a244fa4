using Externals.Checkouts;
using Externals.Files;

namespace Externals.Git;

/// <summary>Stands before every change of a checkout's files. git writes over ignored files in a rebase, and every external is an ignored folder.</summary>
internal sealed class Overwrites(GitProgram git, string folder, MoveOptions options)
{
    /// <summary>Clears away what may go, and fails if anything else that git does not track would be written over.</summary>
    /// <param name="head">The commit that is checked out.</param>
    /// <param name="target">The one that is to be.</param>
    /// <param name="onTheWay">Further files that will be written, if only for a moment.</param>
    public void Prevent(string head, string target, IEnumerable<string> onTheWay)
    {
        var differences = Differences(head, target);
        var added = differences.Where(change => change.AddsFile).Select(change => change.Path).ToList();
        var newFolders = added.SelectMany(RelativePath.Ancestors).ToHashSet();
        foreach (var change in differences.Where(change => change.EndsSubmodule))
        {
            if (change.AddsFile || newFolders.Contains(change.Path) || RelativePath.Ancestors(change.Path).Any(added.Contains))
            {
                new DroppedSubmodules(git, folder).MakeRoom(change.Path, options);
            }
        }

        options.MakeRoom?.Invoke(new IncomingFiles(added, path => Read(target, path)));
        var lost = Untracked([.. added.Union(onTheWay)]);
        if (lost.Count > 0)
        {
            throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                $"The update would overwrite what git does not track here: {WorkGuard.Name(lost)}. Move that elsewhere, then run the command again."
            );
        }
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

    /// <summary>What is on the disk, and not in the index, where these files are to go.</summary>
    private List<string> Untracked(List<string> files)
    {
        var occupied = files.Select(Obstacle).OfType<string>().Distinct().ToList();
        if (occupied.Count == 0)
        {
            return [];
        }

        var untracked = new GitFiles(git, folder).Untracked().ToHashSet(RelativePath.Comparer);
        var holders = untracked.SelectMany(RelativePath.Ancestors).ToHashSet(RelativePath.Comparer);
        return occupied.FindAll(path => holders.Contains(path) || RelativePath.Ancestors(path).Append(path).Any(untracked.Contains));
    }

    /// <summary>A file or link where a folder on the way would have to be, or whatever has the file's own name.</summary>
    private string? Obstacle(string path)
    {
        foreach (var above in RelativePath.Ancestors(path).Reverse())
        {
            if (Folders.IsFileOrLink(RelativePath.Under(folder, above)))
            {
                return above;
            }
        }

        return Folders.IsVacant(RelativePath.Under(folder, path)) ? null : path;
    }

    private sealed record Difference(string Path, string OldMode, string NewMode)
    {
        private const string Absent = "000000";

        public bool AddsFile => OldMode is Absent or IndexEntry.SubmoduleMode && NewMode is not (Absent or IndexEntry.SubmoduleMode);

        public bool EndsSubmodule => OldMode == IndexEntry.SubmoduleMode && NewMode != IndexEntry.SubmoduleMode;
    }
}

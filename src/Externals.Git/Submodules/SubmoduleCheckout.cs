using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Git;

/// <summary>Fills the folder of a submodule. Files that are there already, such as ignored ones, stay.</summary>
internal sealed class SubmoduleCheckout(GitProgram git, SubmoduleEntry entry)
{
    private string Folder => entry.Folder;

    private string[] AbsorbCommand => ["submodule", "--quiet", "absorbgitdirs", "--", ":(literal)" + entry.Path];

    public void Clone(Wanted wanted)
    {
        using (var staging = new Staging(wanted, git.Run.Cancellation))
        {
            if (entry.IsCheckedOut)
            {
                // Another process was quicker.
                return;
            }

            new GitCloner(git).Clone(wanted, staging.Folder);
            var present = Directory.Exists(Folder) ? Directory.GetFileSystemEntries(Folder, "*", Folders.Everything) : [];
            staging.Commit(replace: false, carried: [.. present.Select(path => Path.GetFileName(path))]);
        }

        git.Local(entry.Parent, AbsorbCommand);
    }

    /// <summary>It was checked out before, and its history is still here. The two are linked again as git does it.</summary>
    public void FromHistory()
    {
        var history = entry.History;
        if (history.PathIn(git, entry.Parent) is { } elsewhere)
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                $"It is still checked out at {elsewhere}. Remove that folder first."
            );
        }

        var real = SafePath.RealPath(history.GitFolder);
        Directory.CreateDirectory(Folder);
        var realFolder = SafePath.RealPath(Folder);
        var settings = Path.Join(real, "config");
        git.Local(entry.Parent, "config", "--file", settings, "core.worktree", RelativePath.Between(real, realFolder));

        // Without the note, a checkout that was cut short would look as if the user had deleted files.
        var link = $"gitdir: {RelativePath.Between(realFolder, real)}\n";
        Journal.Record(
            real,
            GitRecovery.Restore,
            () =>
            {
                File.WriteAllText(Path.Join(Folder, ".git"), link);
                git.Local(Folder, "read-tree", "--no-recurse-submodules", "HEAD");
                return GitRecovery.RestoreFiles(git, Folder);
            },
            git.Run.Cancellation
        );
    }

    /// <summary>Moves the history of a checkout that was there before into the parent's <c>.git/modules</c>, where git can.</summary>
    public void TryAbsorb() => git.Ask(entry.Parent, AbsorbCommand);
}

using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Svn.History;

namespace Externals.Svn.FileExternals;

/// <summary>
/// Makes a file give way to a file external, which cannot be staged. The file goes into the history, and comes back at once if the
/// fetch fails. The caller holds the working copy's lock.
/// </summary>
internal sealed class FileReplacement(Subversion svn, string file)
{
    /// <param name="node">Null if the file is no file external.</param>
    /// <param name="fetch">Puts the new file in its place.</param>
    public void Replace(FileExternalNode? node, Action fetch)
    {
        var aside = Transient.Beside(file);
        using var shelf = Shelving.Open(svn.Run, file, force: true);
        using var creation = Recorder.Current?.Creating(file, folderStays: false, kept: []);
        Renames.AllOrNone(
            renames =>
            {
                var isShelved = shelf?.Take(file, file, renames) == true;
                if (!isShelved)
                {
                    renames.Move(file, aside);
                }

                shelf?.Finish();
                if (node is { IsConflicted: true } or { HasChangedProperties: true })
                {
                    Revert();
                }

                fetch();
            },
            svn.Run.Cancellation
        );
        creation?.Confirm(Occupant.PlainFiles);
        Folders.TryDelete(aside);
    }

    /// <summary>svn deletes the files that it wrote for a conflict, so those are saved first.</summary>
    private void Revert()
    {
        var folder = Path.GetDirectoryName(file) ?? file;
        var snapshot = SvnSnapshot.Before(folder);
        foreach (var beside in Directory.GetFiles(folder).Where(other => other.StartsWith(file + ".", RelativePath.Comparison)))
        {
            snapshot?.KeepFile(beside);
        }

        svn.Local((client, call) => client.Revert(file, call));
    }
}

using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>Turns a working copy that was made for an export into the files that 'svn export' writes.</summary>
internal sealed class SvnExporter(Subversion svn)
{
    public void Finish(Wanted wanted)
    {
        MakeWritable(wanted.Folder);
        var options = DefinitionOptions.For("export", wanted, OptionUse.Export, svn.Run);
        if (options.Count > 0)
        {
            WriteAgain(wanted.Folder, options);
        }

        Staging.Remove(Path.Join(wanted.Folder, ".svn"), []);
    }

    private static void MakeWritable(string folder)
    {
        var files = WorkingCopyDatabase.With(folder, database => database.FilesThatNeedLocks()).Select(path => new FileInfo(path));
        foreach (var file in files.Where(file => file is { Exists: true, LinkTarget: null }))
        {
            file.IsReadOnly = false;
        }
    }

    /// <summary>Line ends and keywords differ from a checkout's, so svn writes the files once more.</summary>
    private void WriteAgain(string folder, IReadOnlyList<string> options)
    {
        var files = Transient.Beside(Path.Join(folder, ".svn", "export"));
        svn.Local((client, call) => client.ExportWorkingCopy(folder, files, call with { Options = options }));
        var noLinks = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
        foreach (var file in Directory.GetFiles(files, "*", noLinks))
        {
            Folders.Move(file, Path.Join(folder, Path.GetRelativePath(files, file)));
        }
    }
}

using Externals.Model;
using Externals.Platform;
using Externals.Svn.Properties;

namespace Externals.Svn.FileExternals;

/// <summary>
/// When an update deletes a folder, svn deletes the file externals in it, edited or not. So the edited ones are copied aside while the
/// working copy that holds them is updated, and put back if they have gone.
/// </summary>
internal static class EditedFileExternals
{
    public static T KeptThrough<T>(Subversion svn, string folder, Func<T> update)
    {
        var root = WorkingCopyDatabase.RootOf(folder);
        PutBack(svn, root);
        foreach (var (file, _) in new FileExternalObserver(svn).ChangedIn(folder).Where(edited => File.Exists(edited.File)))
        {
            var copy = RelativePath.Under(StoreOf(root), RelativePath.Between(root, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy) ?? root);
            File.Copy(file, copy, overwrite: true);
        }

        try
        {
            return update();
        }
        finally
        {
            PutBack(svn, root);
        }
    }

    public static void PutBack(Subversion svn, string root)
    {
        var store = StoreOf(root);
        if (!Directory.Exists(store))
        {
            return;
        }

        var everything = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 };
        foreach (var copy in Directory.GetFiles(store, "*", everything))
        {
            var file = RelativePath.Under(root, RelativePath.Between(store, copy));
            if (IsLost(root, file, copy))
            {
                var place = FreePlaceNear(root, file);
                Directory.CreateDirectory(Path.GetDirectoryName(place) ?? root);
                Folders.MoveFile(copy, place, overwrite: false);
                svn.Run.Reporter.Warn($"The update removed the file external '{file}', which you had edited. Your file is '{place}'.");
            }
        }

        Folders.Delete(store);
    }

    private static string StoreOf(string root) => Path.Join(root, ".svn", "externals-edited-1");

    private static bool IsLost(string root, string file, string copy)
    {
        if (!File.Exists(file))
        {
            return true;
        }

        var isStillExternal = WorkingCopyDatabase.With(root, database => database.ReadFileExternal(file)) is not null;
        return !isStillExternal && !SharedFile.ReadAllBytes(file).AsSpan().SequenceEqual(SharedFile.ReadAllBytes(copy));
    }

    /// <summary>The update may have put something else at the file's path, or a file or a link where one of its folders was.</summary>
    private static string FreePlaceNear(string root, string file)
    {
        var isReachable = RelativePath
            .Ancestors(RelativePath.Between(root, file))
            .Select(folder => new FileInfo(RelativePath.Under(root, folder)))
            .All(folder => !folder.Exists && folder.LinkTarget is null);
        var place = isReachable ? file : Path.Join(root, Path.GetFileName(file));
        while (Path.Exists(place))
        {
            place += ".edited";
        }

        return place;
    }
}

using Externals.Model;
using Externals.Svn.Properties;
using Externals.Sync;

namespace Externals.Svn.Checkouts;

/// <summary>svn ends an update that leaves conflicts as a success; here it is an error.</summary>
internal static class Conflicts
{
    public static void EnsureNoneIn(string folder, string? revision)
    {
        var paths = WorkingCopyDatabase.With(folder, database => database.ConflictsIn(folder));
        if (paths.Count > 0)
        {
            var conflicts = paths.Select(path => new FileChange(RelativePath.Between(folder, path), ChangeKind.Conflicted));
            throw Error([.. conflicts], revision);
        }
    }

    public static ExternalsException OfFileExternal(string file, string? revision)
    {
        var error = Error([new FileChange(Path.GetFileName(file), ChangeKind.Conflicted)], revision);
        var unversioned = WorkingCopyDatabase.With(file, database =>
            database.FoldersAbove(file).TakeWhile(folder => !database.IsVersioned(folder)).ToList()
        );
        if (unversioned.Count == 0)
        {
            return error;
        }

        return error.Advise(
            $"svn sees the file only while its folder is added, so run 'svn add --parents --depth empty \"{unversioned[0]}\"' first, "
                + $"and 'svn revert {string.Join(' ', unversioned.Select(folder => $"\"{folder}\""))}' afterwards."
        );
    }

    private static ExternalsException Error(IReadOnlyList<FileChange> conflicts, string? revision) =>
        new(
            ErrorId.Conflict,
            $"It is at revision {revision} now, with conflicts: {WorkGuard.Describe(conflicts)}. Resolve them with 'svn resolve'."
        );
}

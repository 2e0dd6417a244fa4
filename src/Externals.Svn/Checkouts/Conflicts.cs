using Externals.Checkouts;
using Externals.Files;
using Externals.Svn.Properties;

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

    public static ExternalsException Error(IReadOnlyList<FileChange> conflicts, string? revision) =>
        new(
            ErrorId.Conflict,
            $"It is at revision {revision} now, with conflicts: {WorkGuard.Describe(conflicts)}. Resolve them with 'svn resolve'."
        );
}

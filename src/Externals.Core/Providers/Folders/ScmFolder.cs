using Externals.Model;

namespace Externals.Providers;

/// <summary>The <c>.git</c> or <c>.svn</c> that makes a folder a checkout.</summary>
public static class ScmFolder
{
    public static string NameOf(Scm scm) => scm.Conventions().FolderName;

    public static bool IsName(string name) => Enum.GetValues<Scm>().Any(scm => name.Equals(NameOf(scm), RelativePath.Comparison));

    public static IEnumerable<Scm> KindsAt(string folder) =>
        Enum.GetValues<Scm>().Where(scm => Path.Exists(Path.Join(folder, NameOf(scm))));

    /// <summary>
    /// The SCM of a checkout, with <paramref name="preferred"/> deciding where there are two; null for a plain folder.
    /// </summary>
    public static Scm? KindAt(string folder, Scm? preferred = null) =>
        KindsAt(folder).OrderBy(scm => scm != preferred).Select(scm => (Scm?)scm).FirstOrDefault();

    /// <summary>
    /// Where the SCM keeps this checkout's state, which for a linked git worktree is elsewhere; null if there is no such place.
    /// </summary>
    public static string? Find(string folder, Scm? scm)
    {
        var path = scm is { } kind ? Path.Join(folder, NameOf(kind)) : null;
        if (File.Exists(path) && File.ReadLines(path).FirstOrDefault()?.Split("gitdir: ") is ["", var elsewhere])
        {
            path = Path.GetFullPath(elsewhere, folder);
        }

        return Directory.Exists(path) ? path : null;
    }

    /// <summary>Whether a checkout has its SCM folder in itself. A submodule's lies in its parent's.</summary>
    public static bool IsOwnAt(string folder) => KindsAt(folder).Any(scm => Directory.Exists(Path.Join(folder, NameOf(scm))));
}

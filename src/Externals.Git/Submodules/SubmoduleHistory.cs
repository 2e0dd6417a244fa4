using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Git;

/// <summary>The repository of a submodule in its parent's <c>.git/modules</c>. It stays there when the submodule's files go.</summary>
/// <param name="Name">The submodule's, after those of its parents.</param>
/// <param name="GitFolder">Absolute.</param>
internal sealed record SubmoduleHistory(string Name, string GitFolder)
{
    /// <summary>Where git keeps the submodule of this name.</summary>
    public static SubmoduleHistory Of(string parent, string name) =>
        new(name, Path.Join(ScmFolder.Find(parent, Scm.Git), "modules", name));

    /// <summary>Those of a checkout's own submodules.</summary>
    public static IEnumerable<SubmoduleHistory> In(string parent) =>
        ScmFolder.Find(parent, Scm.Git) is { } gitFolder ? Below(Path.Join(gitFolder, "modules"), "") : [];

    /// <summary>Those that are not checked out, and so can be examined nowhere else, with all that lie in them.</summary>
    public static List<SubmoduleHistory> WithoutFiles(GitProgram git, string parent) =>
        [.. In(parent).Where(history => history.PathIn(git, parent) is null).SelectMany(history => history.WithInner())];

    public bool Exists => File.Exists(Path.Join(GitFolder, "HEAD"));

    /// <summary>Whether it is the history of the checkout in this folder.</summary>
    public bool IsOf(string folder) =>
        ScmFolder.Find(folder, Scm.Git) is { } used
        && RelativePath.Comparer.Equals(SafePath.RealPath(used), SafePath.RealPath(GitFolder));

    /// <summary>Where in the parent it is checked out; null if nowhere.</summary>
    public string? PathIn(GitProgram git, string parent)
    {
        var settings = File.Exists(Path.Join(GitFolder, "config.worktree")) ? "config.worktree" : "config";
        var written = git.Ask(parent, "config", "--file", Path.Join(GitFolder, settings), "core.worktree");
        if (written is null)
        {
            return null;
        }

        var real = SafePath.RealPath(GitFolder);
        var folder = Path.GetFullPath(written, real);
        var path = RelativePath.Between(SafePath.RealPath(parent), folder);
        return IsOf(folder) && path.Length > 0 && !RelativePath.LeadsOutside(path) ? path : null;
    }

    private static IEnumerable<SubmoduleHistory> Below(string folder, string name)
    {
        var history = new SubmoduleHistory(name, folder);
        if (history.Exists)
        {
            return [history];
        }

        var children = Directory.Exists(folder) ? Nesting.Subfolders(folder) : [];
        return children.SelectMany(child => Below(child.FullName, RelativePath.Join(name, child.Name)));
    }

    private IEnumerable<SubmoduleHistory> WithInner() =>
        Below(Path.Join(GitFolder, "modules"), Name).SelectMany(inner => inner.WithInner()).Prepend(this);
}

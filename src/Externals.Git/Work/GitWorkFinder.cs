using System.Text.RegularExpressions;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Git;

/// <summary>
/// Finds, offline, what exists only in a checkout. Tags and other refs that only a server can vouch for are
/// <see cref="ServerCheck"/>'s.
/// </summary>
internal sealed partial class GitWorkFinder(GitProgram git, string folder)
{
    public Work Find()
    {
        var files = new GitFiles(git, folder);
        var index = files.Index();
        var overlooked = files.OverlookedChanges(index).Select(entry => new FileChange(entry.Path, ChangeKind.Modified));
        List<FileChange> changes = [.. files.AllChanges(), .. overlooked, .. FilesInAbsentSubmodules(index)];
        var (unpushed, other) = InHistory(git, folder, ScmFolder.Find(folder, Scm.Git) ?? folder);
        foreach (var history in SubmoduleHistory.WithoutFiles(git, folder))
        {
            var (onHead, elsewhere) = InHistory(git.InGitFolders(), history.GitFolder, history.GitFolder);
            elsewhere.AddRange(onHead > 0 ? [$"{onHead} unpushed commit(s)"] : []);
            other.AddRange(elsewhere.Select(work => $"{work} in the history of the submodule {history.Name}"));
        }

        other.AddRange(IgnoredRepositories().Select(path => $"a repository in {path}"));
        other.AddRange(UnreadableFolders().Select(path => $"a folder that git cannot read ({path})"));
        return new Work(changes, unpushed, other);
    }

    /// <summary>Bare repositories, and those of other SCMs, among the ignored files.</summary>
    public IEnumerable<string> IgnoredRepositories() => new GitFiles(git, folder).Ignored().SelectMany(RepositoriesIn);

    /// <summary>The user's commits that HEAD leads to, and a phrase for each other thing in <c>.git</c>.</summary>
    private static (int Unpushed, List<string> Other) InHistory(GitProgram git, string folder, string gitFolder)
    {
        var other = new List<string>();
        if (UnfinishedOperation.In(gitFolder) is { Mark.Length: > 0 } unfinished)
        {
            other.Add($"{unfinished.Name} that is under way");
        }

        var refs = LocalRef.List(git, folder);
        if (refs.Exists(local => local.Name == LocalRef.Stash))
        {
            other.Add("a stash");
        }

        var worktrees = LinkedWorktree.List(gitFolder);
        other.AddRange(worktrees.Where(tree => tree.IsInUse).Select(tree => $"the history of the linked worktree '{tree.Folder}'"));

        var current = git.Ask(folder, "symbolic-ref", "--quiet", "HEAD");
        var head = git.Ask(folder, "rev-parse", "--verify", "--quiet", "HEAD");
        var tips = refs.Where(local => local.IsBranch && local.Name != current).ToList();
        tips.AddRange(worktrees.Where(tree => !tree.IsInUse).Select(tree => tree.Head(git, folder)).OfType<LocalRef>());
        var counts = new LocalCommits(git, folder).CountOwn([.. tips.Select(tip => tip.Id).Append(head).OfType<string>()]);
        other.AddRange(tips.Where(tip => counts[tip.Id] > 0).Select(tip => $"{counts[tip.Id]} unpushed commit(s) on {tip.Shown}"));
        return (head is null ? 0 : counts[head], other);
    }

    private static bool IsRepository(string path)
    {
        bool Has(params string[] names) => names.All(name => Path.Exists(Path.Join(path, name)));
        return Has("HEAD", "objects", "refs") || Has("format", "db/revs") || Has(".hg") || Has(".bzr") || Has(".jj");
    }

    /// <summary>git only warns of a folder that it may not read, or whose path is too long, and lists nothing that is in it.</summary>
    private IEnumerable<string> UnreadableFolders()
    {
        var warnings = git.Warnings(folder, "ls-files", "--others", "--exclude-standard");
        return UnreadableFolder().Matches(warnings).Select(match => match.Groups["path"].Value);
    }

    /// <summary>git status does not look into the folder of a submodule that is not checked out.</summary>
    private IEnumerable<FileChange> FilesInAbsentSubmodules(IEnumerable<IndexEntry> index) =>
        from entry in index
        where entry.IsSubmodule
        let place = RelativePath.Under(folder, entry.Path)
        where ScmFolder.KindAt(place) is null && !Folders.IsVacant(place)
        select new FileChange(entry.Path, ChangeKind.Untracked);

    /// <summary>Those with no checkout around them, such as bare ones. Checkouts are examined by themselves.</summary>
    private IEnumerable<string> RepositoriesIn(string path)
    {
        var place = new DirectoryInfo(RelativePath.Under(folder, path));
        if (!place.Exists || Folders.IsLink(place) || Transient.IsIn(path) || ScmFolder.KindAt(place.FullName) is not null)
        {
            return [];
        }

        return IsRepository(place.FullName)
            ? [path]
            : Nesting.Subfolders(place.FullName).SelectMany(child => RepositoriesIn($"{path}/{child.Name}"));
    }

    [GeneratedRegex("could not open directory '(?<path>.*?)/?': ")]
    private static partial Regex UnreadableFolder();
}

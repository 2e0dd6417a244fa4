using System.Text.RegularExpressions;
using Externals.Model;
using Externals.Providers;

namespace Externals.Git;

/// <summary>
/// Has <c>git sparse-checkout</c> keep some folders only. It is given patterns, because its cone mode also keeps the files of every
/// folder on the way to a wanted one, and deletes ignored files.
/// </summary>
internal sealed partial class GitSparseCheckouts(GitProgram git) : ISparseCheckouts
{
    private static readonly string[] TopFiles = ["/*", "!/*/"];

    /// <summary>The options with which a clone downloads the content of the top folder's files alone.</summary>
    public static string[] CloneOptions(Wanted wanted) => wanted.Folders.Count == 0 ? [] : ["--sparse", "--filter=blob:none"];

    public IReadOnlyList<string> ItemsToDrop(Wanted wanted) =>
        [
            .. new GitFiles(git, wanted.Folder)
                .Index()
                .Where(entry => !entry.SkipsWorktree)
                .Select(entry => SparseFolders.LeftOutPart(wanted.Folders, entry.Path, isFolder: entry.IsSubmodule))
                .OfType<string>()
                .Distinct(),
        ];

    public void SetFolders(Wanted wanted)
    {
        var patterns = wanted.Folders.Select(folder => $"/{PatternCharacter().Replace(folder, @"\$0")}/");
        string[] command = wanted.Folders.Count == 0 ? ["disable"] : ["set", "--no-cone", .. TopFiles, .. patterns];
        Journal.Record(
            ScmFolder.Find(wanted.Folder, Scm.Git),
            "sparse-checkout",
            () => git.WriteFiles(wanted.Url, wanted.Folder, ["sparse-checkout", .. command]),
            git.Run.Cancellation
        );
    }

    [GeneratedRegex(@"[\[\]*?]")]
    private static partial Regex PatternCharacter();
}

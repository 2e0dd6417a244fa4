using System.Text;
using Externals.Definitions;

namespace Externals.Git;

/// <summary>One line of <c>git ls-tree</c>: a blob, a tree, or the commit of a submodule.</summary>
internal sealed record GitTreeNode(string Type, string Id, long? Size, string Path)
{
    /// <summary>Everything in a commit. The sizes take the blobs.</summary>
    public static List<GitTreeNode> List(GitProgram git, string folder, string commit, bool withSizes) =>
        [
            .. from line in Encoding
                .UTF8.GetString(
                    git.Bytes(folder, ["ls-tree", "-r", "-t", "-z", .. withSizes ? ["--long"] : Array.Empty<string>(), commit])
                )
                .Split('\0', StringSplitOptions.RemoveEmptyEntries)
            let halves = line.Split('\t', 2)
            let fields = halves[0].Split(' ', StringSplitOptions.RemoveEmptyEntries)
            select new GitTreeNode(fields[1], fields[2], Revisions.Number(fields.ElementAtOrDefault(3)), halves[1]),
        ];
}

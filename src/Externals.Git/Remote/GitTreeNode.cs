using System.Text;
using Externals.Model;

namespace Externals.Git;

/// <summary>One line of <c>git ls-tree</c>: a blob, a tree, or the commit of a submodule.</summary>
internal sealed record GitTreeNode(string Type, string Id, long? Size, string Path)
{
    /// <summary>Everything in a commit. The sizes take the blobs.</summary>
    public static List<GitTreeNode> List(GitProgram git, string folder, string commit, bool withSizes)
    {
        string[] format = withSizes ? ["--long"] : [];
        var listing = Encoding.UTF8.GetString(git.Bytes(folder, ["ls-tree", "-r", "-t", "-z", .. format, commit]));
        return [.. listing.Split('\0', StringSplitOptions.RemoveEmptyEntries).Select(Parse)];
    }

    /// <summary>A line has the mode, the type, the id and perhaps the size, then a tab and the path.</summary>
    private static GitTreeNode Parse(string line)
    {
        var halves = line.Split('\t', 2);
        var fields = halves[0].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return new GitTreeNode(fields[1], fields[2], Revisions.Number(fields.ElementAtOrDefault(3)), halves[1]);
    }
}

using Externals.Model;
using Externals.Providers;

namespace Externals.Git;

/// <summary>Compares the files of a checkout with HEAD.</summary>
internal sealed class GitDiffReader(GitProgram git) : IDiffReader
{
    private const string Header = "diff --git ";

    public IReadOnlyList<FileDiff> Read(Wanted wanted, Checkout checkout)
    {
        // Before the first commit, everything is new against the empty tree.
        var start = checkout.Revision ?? git.Local(wanted.Folder, ["hash-object", "-t", "tree", "--stdin"], []);

        // Unlike "git diff", diff-index heeds no setting for prefixes, colour, context or other programs.
        string[] options = ["--patch", "--find-renames", "--no-ext-diff", "--no-textconv", "--ignore-submodules=untracked"];
        var output = git.Bytes(wanted.Folder, ["--no-optional-locks", "diff-index", .. options, start, "--"]);
        return [.. UnifiedDiff.Sections(output, Header).Select(Parse)];
    }

    public byte[]? Original(Wanted wanted, string path) => git.Bytes(wanted.Folder, "cat-file", "--filters", $"HEAD:{path}");

    private static FileDiff Parse(List<string> section)
    {
        var diff = UnifiedDiff.Parse(PathIn(section[0]), section);
        var isSubmodule = diff.OldMode == IndexEntry.SubmoduleMode || diff.NewMode == IndexEntry.SubmoduleMode;
        if (!isSubmodule)
        {
            return diff;
        }

        var commits = diff.Hunks.SelectMany(hunk => hunk.Lines).Select(line => line.Mark + RawText.WithoutLineEnd(line.Text));
        return new FileDiff(diff.Path) { Notes = [.. commits.DefaultIfEmpty($"The submodule was at {diff.OldPath}.")] };
    }

    /// <summary>The header has the name twice, behind a/ and b/. Those of a rename differ, and have lines of their own.</summary>
    private static string PathIn(string header)
    {
        var names = header[Header.Length..^1];
        return QuotedName.Read(names[..(names.Length / 2)])["a/".Length..];
    }
}

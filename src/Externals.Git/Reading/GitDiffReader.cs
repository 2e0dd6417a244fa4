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
        var diffs = Compare(wanted.Folder, start, "--find-renames");

        // patch cannot rename a link, but it can delete one and make another.
        var renamesLink = diffs.Exists(diff => diff.OldPath is not null && FileOf(wanted.Folder, diff).LinkTarget is not null);
        return renamesLink ? Compare(wanted.Folder, start, "--no-renames") : diffs;
    }

    public byte[]? Original(Wanted wanted, string path) => git.Bytes(wanted.Folder, "cat-file", "--filters", $"HEAD:{path}");

    // Unlike "git diff", diff-index heeds no setting for prefixes, colour, context or other programs.
    private List<FileDiff> Compare(string folder, string start, string renames)
    {
        string[] options = ["--patch", renames, "--no-ext-diff", "--no-textconv", "--ignore-submodules=untracked"];
        var output = git.Bytes(folder, ["--no-optional-locks", "diff-index", .. options, start, "--"]);
        return [.. UnifiedDiff.Sections(output, Header).Select(section => Parse(folder, section))];
    }

    private static FileDiff Parse(string folder, List<string> section)
    {
        var diff = UnifiedDiff.Parse(PathIn(section[0]), section);

        // A submodule that only has edits inside comes with no mode.
        var isFolder = diff.NewMode == FileDiff.PlainMode && Directory.Exists(FileOf(folder, diff).FullName);
        if (!isFolder && diff.OldMode != IndexEntry.SubmoduleMode && diff.NewMode != IndexEntry.SubmoduleMode)
        {
            return diff;
        }

        var commits = diff.Hunks.SelectMany(hunk => hunk.Lines).Select(line => line.Mark + RawText.WithoutLineEnd(line.Text));
        return new FileDiff(diff.Path) { Notes = [.. commits.DefaultIfEmpty($"The submodule was at {diff.OldPath}.")] };
    }

    private static FileInfo FileOf(string folder, FileDiff diff) => new(RelativePath.Under(folder, diff.Path));

    /// <summary>The header has the name twice, behind a/ and b/. Those of a rename differ, and have lines of their own.</summary>
    private static string PathIn(string header)
    {
        var names = header[Header.Length..^1];
        return QuotedName.Read(names[..(names.Length / 2)])["a/".Length..];
    }
}

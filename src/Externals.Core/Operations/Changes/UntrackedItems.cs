using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Operations;

/// <summary>The untracked files and folders of a checkout that could be added to it. Another checkout never is.</summary>
internal static class UntrackedItems
{
    /// <summary>Relative to the checkout.</summary>
    public static List<string> Of(SurveyEntry entry) =>
        [
            .. entry
                .Checkout.Changes.Where(change => change.Kind == ChangeKind.Untracked)
                .Select(change => change.Path)
                .Where(path => !HoldsOtherProject(entry.Wanted, path)),
        ];

    /// <summary>Each file in them as a new one.</summary>
    public static IEnumerable<FileDiff> AsDiffs(SurveyEntry entry)
    {
        var folder = entry.Wanted.Folder;
        return Of(entry)
            .SelectMany(path => FilesIn(RelativePath.Under(folder, path)))
            .Select(file => AsNewFile(RelativePath.Between(folder, file.FullName), file));
    }

    private static bool HoldsOtherProject(Wanted owner, string path)
    {
        var folder = RelativePath.Under(owner.Folder, path);
        if (!IsRealFolder(folder))
        {
            return false;
        }

        return ScmFolder.KindAt(folder) is not null
            || Nesting.Within(path, owner.Inner).Count > 0
            || Nesting.CheckoutsIn(folder).Any();
    }

    private static bool IsRealFolder(string path) => Directory.Exists(path) && !Folders.IsLink(new DirectoryInfo(path));

    private static IEnumerable<FileInfo> FilesIn(string path) =>
        IsRealFolder(path)
            ? Directory.EnumerateFileSystemEntries(path, "*", Folders.Everything).Order(StringComparer.Ordinal).SelectMany(FilesIn)
            : [new FileInfo(path)];

    private static FileDiff AsNewFile(string path, FileInfo file)
    {
        var content = ContentOf(file);
        var diff = new FileDiff(path) { OldMode = null, NewMode = ModeOf(file) };
        if (content.Contains((byte)0))
        {
            return diff with { IsBinary = true };
        }

        List<HunkLine> lines = [.. RawText.Lines(content).Select(line => new HunkLine('+', line))];
        return lines.Count == 0 ? diff : diff with { Hunks = [new Hunk(1, 1, lines)] };
    }

    // A named pipe has no length either, and reading it would wait for ever.
    private static byte[] ContentOf(FileInfo file) =>
        file switch
        {
            { LinkTarget: { } target } => System.Text.Encoding.UTF8.GetBytes(target),
            { Length: 0 } => [],
            _ => SharedFile.ReadAllBytes(file.FullName),
        };

    private static string ModeOf(FileInfo file)
    {
        if (file.LinkTarget is not null)
        {
            return FileDiff.LinkMode;
        }

        var isExecutable = !OperatingSystem.IsWindows() && file.UnixFileMode.HasFlag(UnixFileMode.UserExecute);
        return isExecutable ? FileDiff.ExecutableMode : FileDiff.PlainMode;
    }
}

using System.Text.RegularExpressions;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Git;

/// <summary>Keeps a path's line in <c>.gitignore</c>, or in <c>.git/info/exclude</c>.</summary>
internal static partial class GitIgnore
{
    public static bool Set(string folder, string path, bool ignored, bool isPrivate, GitProgram git)
    {
        var run = git.Run;
        var file = isPrivate ? ExcludeFile(folder) : Path.Join(folder, ".gitignore");
        var pattern = Special().Replace(path, @"\$0");
        bool Matches(TextLine line) => WithoutTrailingSpaces(line.Text).Trim('/') == pattern;

        // The module never writes a final slash, nor a private entry that is not anchored. Such a line is the user's.
        bool IsOurs(TextLine line) => Matches(line) && !line.Text.TrimEnd(' ').EndsWith('/') && (!isPrivate || line.Text[0] == '/');

        var present = TextFile.Read(file);
        if (present is { IsUtf16: true })
        {
            run.Reporter.Warn($"'{file}' is UTF-16, which git cannot read. Save it as UTF-8.");
        }

        var lines = present?.Lines ?? [];
        var needsEdit = ignored ? !lines.Exists(Matches) : lines.Exists(IsOurs);
        if (!needsEdit)
        {
            return false;
        }

        void AddEntry(TextDocument document)
        {
            if (document.Lines.Exists(Matches))
            {
                return;
            }

            // ext looks for the bare path in .gitignore, but a single name then matches at any depth.
            var isAnchored = isPrivate;
            if (!isPrivate && !path.Contains('/'))
            {
                isAnchored = HasNamesake(git, folder, pattern);
            }

            document.Append(isAnchored ? "/" + pattern : pattern);
        }

        void RemoveEntries(TextDocument document)
        {
            for (var index = document.Lines.FindIndex(IsOurs); index >= 0; index = document.Lines.FindIndex(IsOurs))
            {
                document.Remove(index);
            }
        }

        return TextFile.Edit(file, ignored ? AddEntry : RemoveEntries, run.Cancellation, deleteIfEmpty: true);
    }

    public static void CopyPrivate(string from, string to)
    {
        if (File.Exists(ExcludeFile(from)))
        {
            File.Copy(ExcludeFile(from), ExcludeFile(to), overwrite: true);
        }
    }

    /// <summary>As in git, a final space counts if it is escaped.</summary>
    private static string WithoutTrailingSpaces(string line) =>
        line.EndsWith("\\ ", StringComparison.Ordinal) ? line : line.TrimEnd(' ');

    private static string ExcludeFile(string folder)
    {
        var gitFolder = ScmFolder.Find(folder, Scm.Git)
            ?? throw new ExternalsException(ErrorId.NotCheckedOut, $"'{folder}' is no git checkout.");
        var info = Directory.CreateDirectory(Path.Join(CommonFolder.Of(gitFolder), "info"));
        return Path.Join(info.FullName, "exclude");
    }

    private static bool HasNamesake(GitProgram git, string folder, string pattern)
    {
        if (!Path.Exists(Path.Join(folder, ".git")))
        {
            return false;
        }

        // For a colleague on Windows or macOS the entry matches in any letter case.
        string[] deeperPaths = [$":(glob,icase)*/**/{pattern}", $":(glob,icase)*/**/{pattern}/**"];
        var found = git.Ask(folder, ["ls-files", "--cached", "--others", "--exclude-standard", "--", .. deeperPaths]);
        return !string.IsNullOrEmpty(found);
    }

    [GeneratedRegex(@"[*?\[\\]|^[#!]| $")]
    private static partial Regex Special();
}

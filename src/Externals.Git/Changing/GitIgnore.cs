using System.Text.RegularExpressions;
using Externals.Checkouts;
using Externals.Files;

namespace Externals.Git;

/// <summary>Keeps a path's line in <c>.gitignore</c>, or in <c>.git/info/exclude</c>.</summary>
internal static partial class GitIgnore
{
    public static bool Set(string folder, string path, bool ignored, bool isPrivate, GitProgram git)
    {
        var run = git.Run;
        var file = isPrivate ? ExcludeFile(folder) : Path.Join(folder, ".gitignore");
        var pattern = Special().Replace(path, @"\$0");
        bool Matches(TextLine line) =>
            (line.Text.EndsWith("\\ ", StringComparison.Ordinal) ? line.Text : line.Text.TrimEnd(' ')).Trim('/') == pattern;

        // The module never writes a final slash, nor a private entry that is not anchored. Such a line is the user's.
        bool IsOurs(TextLine line) => Matches(line) && !line.Text.TrimEnd(' ').EndsWith('/') && (!isPrivate || line.Text[0] == '/');

        var present = TextFile.Read(file);
        if (present is { IsUtf16: true })
        {
            run.Reporter.Warn($"'{file}' is UTF-16, which git cannot read. Save it as UTF-8.");
        }

        var lines = present?.Lines ?? [];
        var needsEdit = ignored ? !lines.Exists(Matches) : lines.Exists(IsOurs);
        return needsEdit
            && TextFile.Edit(
                file,
                document =>
                {
                    if (ignored && !document.Lines.Exists(Matches))
                    {
                        // ext looks for the bare path in .gitignore, but a single name then matches at any depth.
                        document.Append(
                            isPrivate || (!path.Contains('/') && HasNamesake(git, folder, pattern)) ? "/" + pattern : pattern
                        );
                    }

                    while (!ignored && document.Lines.FindIndex(IsOurs) is >= 0 and var index)
                    {
                        document.Remove(index);
                    }
                },
                run.Cancellation,
                deleteIfEmpty: true
            );
    }

    private static string ExcludeFile(string folder)
    {
        var state = ScmFolder.Find(folder, Scm.Git)
            ?? throw new ExternalsException(ErrorId.NotCheckedOut, $"'{folder}' is no git checkout.");
        return Path.Join(Directory.CreateDirectory(Path.Join(CommonFolder.Of(state), "info")).FullName, "exclude");
    }

    private static bool HasNamesake(GitProgram git, string folder, string pattern) =>
        Path.Exists(Path.Join(folder, ".git"))
        && git.Ask(
            folder,
            "ls-files",
            "--cached",
            "--others",
            "--exclude-standard",
            "--",
            $":(glob)*/**/{pattern}",
            $":(glob)*/**/{pattern}/**"
        )
            is { Length: > 0 };

    [GeneratedRegex(@"[*?\[\\]|^[#!]| $")]
    private static partial Regex Special();
}

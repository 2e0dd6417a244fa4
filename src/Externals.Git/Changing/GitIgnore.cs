using System.Text.RegularExpressions;
using Externals.Checkouts;
using Externals.Files;
using Externals.Running;

namespace Externals.Git;

/// <summary>Keeps a path's line in <c>.gitignore</c>, or in <c>.git/info/exclude</c>.</summary>
internal static partial class GitIgnore
{
    public static bool Set(string folder, string path, bool ignored, bool isPrivate, Run run)
    {
        var file = isPrivate ? ExcludeFile(folder) : Path.Join(folder, ".gitignore");
        var pattern = Special().Replace(path, @"\$0");
        bool Matches(TextLine line) => (line.Text.EndsWith("\\ ", StringComparison.Ordinal) ? line.Text : line.Text.TrimEnd(' ')).Trim('/') == pattern;

        var present = TextFile.Read(file);
        if (present is { IsUtf16: true })
        {
            run.Reporter.Warn($"'{file}' is UTF-16, which git cannot read. Save it as UTF-8.");
        }

        return (present?.Lines.Exists(Matches) ?? false) != ignored && TextFile.Edit(
            file,
            document =>
            {
                // ext looks for the bare path in .gitignore, although a single name then matches at any depth.
                if (ignored && !document.Lines.Exists(Matches))
                {
                    document.Append(isPrivate ? "/" + pattern : pattern);
                }

                while (!ignored && document.Lines.FindIndex(Matches) is >= 0 and var index)
                {
                    document.Remove(index);
                }
            },
            run.Cancellation,
            deleteIfEmpty: true);
    }

    private static string ExcludeFile(string folder)
    {
        var state = ScmFolder.Find(folder, Scm.Git) ?? throw new ExternalsException(ErrorId.NotCheckedOut, $"'{folder}' is no git checkout.");
        return Path.Join(Directory.CreateDirectory(Path.Join(CommonFolder.Of(state), "info")).FullName, "exclude");
    }

    [GeneratedRegex(@"[*?\[\\]|^[#!]| $")]
    private static partial Regex Special();
}

using System.Text.RegularExpressions;
using Externals.Model;

namespace Externals.Platform;

/// <summary>Keeps a path from somebody else's definition inside the project and out of its SCM folders.</summary>
public static partial class SafePath
{
    private const int MostLinks = 40;

    /// <summary>Why the text of a normalized path is refused; null when it is fine.</summary>
    /// <param name="path">Relative to the project.</param>
    /// <param name="onWindows">Whether to refuse the names that only Windows cannot hold.</param>
    public static string? Objection(string path, bool onWindows)
    {
        if (path.Length > Limits.ValueLength)
        {
            return $"is longer than {Limits.ValueLength} characters";
        }

        var segments = path.Split('/', '\\');
        return path switch
        {
            "" => "is the project itself",
            _ when segments[0].Length == 0 || Drive().IsMatch(path) => "is absolute",
            _ when segments.Contains("..") => "climbs out of the project",
            _ when path.Any(char.IsControl) => "has a control character",
            _ when segments.Any(IsScmFolder) => "has a .git or .svn segment",
            _ when Transient.IsIn(path) || segments[^1].Equals(".externals", StringComparison.OrdinalIgnoreCase) =>
                "has a name that Externals uses itself",
            _ when onWindows && segments.Any(ReservedOnWindows().IsMatch) => "has a name that Windows reserves or cannot hold",
            _ => null,
        };
    }

    public static ExternalsException Refusal(string path, string objection)
    {
        var shown = path.Length > Limits.ValueLength ? path[..40] + "..." : path;
        return new(ErrorId.UnsafePath, $"The path '{shown}' {objection}. Choose a folder inside the project.");
    }

    /// <summary>
    /// Where <paramref name="path"/> really is, once the links on the way to it are shown to stay inside <paramref name="folder"/>.
    /// </summary>
    public static string Resolve(string folder, string path)
    {
        var full = RelativePath.Under(folder, path);
        var steps = RelativePath.Ancestors(path).Append(path);
        var passesLink = steps.Any(step => LinkTarget(RelativePath.Under(folder, step)) is not null);
        if (!passesLink)
        {
            return full;
        }

        var real = RealPath(full);
        var inside = RelativePath.Between(RealPath(folder), real);
        if (inside.Length == 0 || RelativePath.LeadsOutside(inside) || inside.Split('/').Any(IsScmFolder))
        {
            throw Refusal(path, "passes through a symbolic link that leads out of the project");
        }

        return real;
    }

    /// <summary>An absolute path with every link in it followed; its end need not exist.</summary>
    public static string RealPath(string path)
    {
        var real = Path.GetPathRoot(path) ?? "";
        var pending = new Stack<string>(Enumerable.Reverse(Segments(path)));
        var links = 0;
        while (pending.TryPop(out var segment))
        {
            var next = Path.GetFullPath(Path.Join(real, segment));
            if (LinkTarget(next) is not { } target)
            {
                real = next;
                continue;
            }

            links++;
            if (links > MostLinks)
            {
                throw Refusal(path, "passes through a loop of symbolic links");
            }

            if (Path.GetPathRoot(target) is { Length: > 0 } root)
            {
                real = root;
            }

            var targetSegments = Segments(target);
            for (var index = targetSegments.Length - 1; index >= 0; index--)
            {
                pending.Push(targetSegments[index]);
            }
        }

        return real;
    }

    /// <summary>
    /// Where a link leads, given what .NET reports on Windows. Null for a folder in which a whole volume is mounted, which is a folder
    /// like any other.
    /// </summary>
    public static string? OfWindowsTarget(string target)
    {
        var match = OnVolume().Match(target);
        if (!match.Success)
        {
            return target;
        }

        // .NET drops the prefix, without which the name of a volume would pass for that of a folder beside the link.
        var isWholeVolume = match.Groups["rest"].Length == 0;
        return isWholeVolume ? null : @"\\?\" + match.Groups["path"].Value;
    }

    /// <summary>Where a symbolic link or a junction leads.</summary>
    private static string? LinkTarget(string path)
    {
        var target = new FileInfo(path).LinkTarget;
        return target is not null && OperatingSystem.IsWindows() ? OfWindowsTarget(target) : target;
    }

    private static string[] Segments(string path) =>
        path[Path.GetPathRoot(path.AsSpan()).Length..]
            .Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);

    private static bool IsScmFolder(string segment) => ScmFolder().IsMatch(Invisible().Replace(segment, ""));

    // With the spellings that NTFS takes for the same folder: short names, trailing dots and spaces, and streams.
    [GeneratedRegex(@"^(\.git|[._]svn|(git|svn)~\d)[. ]*(:.*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex ScmFolder();

    // HFS+ ignores these in names.
    [GeneratedRegex(@"[\u200C-\u200F\u202A-\u202E\u206A-\u206F\uFEFF]")]
    private static partial Regex Invisible();

    [GeneratedRegex(@"^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\..*)?$|[<>:""|?*]|[. ]$", RegexOptions.IgnoreCase)]
    private static partial Regex ReservedOnWindows();

    [GeneratedRegex(@"^(\\\\\?\\)?(?<path>Volume\{[0-9a-f-]{36}\}\\(?<rest>.*))$", RegexOptions.IgnoreCase)]
    private static partial Regex OnVolume();

    [GeneratedRegex("^[A-Za-z]:")]
    private static partial Regex Drive();
}

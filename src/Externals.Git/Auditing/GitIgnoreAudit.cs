using System.Text;
using Externals.Model;
using Externals.Operations;
using Externals.Platform;

namespace Externals.Git;

/// <summary>Asks git what the committed ignore entries of a checkout hide.</summary>
internal sealed class GitIgnoreAudit(GitProgram git, string folder, ScratchFolder scratch)
{
    // git fails when it ignores none of the paths, so the last is one that it does ignore.
    private const string Sentinel = ".externals-tmp";

    public IgnoreCheck Check(IReadOnlyList<string> paths)
    {
        var real = SafePath.RealPath(folder);
        bool HasNoLink(string path) =>
            SafePath.RealPath(RelativePath.Under(folder, path)) == RelativePath.Under(real, path.TrimEnd('/'));
        var asked = paths.Where(HasNoLink).ToList();
        var namesakes = Namesakes(paths).Where(namesake => HasNoLink(namesake.Parent)).ToList();
        var patterns = PatternsThatHide([.. asked.Select(path => path + "/"), .. namesakes.Select(namesake => namesake.Respelt)]);
        var clashes = new Dictionary<string, string>();
        foreach (var namesake in namesakes)
        {
            var pattern = patterns.GetValueOrDefault(namesake.Respelt);
            if (pattern?.Replace("\\", "", StringComparison.Ordinal).TrimEnd('/') == namesake.Name)
            {
                clashes.TryAdd(namesake.Name, namesake.Path);
            }
        }

        return new IgnoreCheck([.. asked.Where(path => !patterns.ContainsKey(path + "/"))], clashes);
    }

    /// <summary>What the project has, further down, under the name of an external in its top folder.</summary>
    private List<Namesake> Namesakes(IReadOnlyList<string> paths)
    {
        var names = paths.Where(path => !path.Contains('/')).ToLookup(name => name, StringComparer.OrdinalIgnoreCase);
        if (names.Count == 0)
        {
            return [];
        }

        var tracked = git.Local(folder, "ls-files", "-z", "--cached");
        var ignored = git.Local(folder, "ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory");
        var externals = paths.ToHashSet();
        IEnumerable<Namesake> AsNamesakes(string item)
        {
            var path = item.TrimEnd('/');
            return path.Contains('/') ? names[RelativePath.LastSegment(path)].Select(name => new Namesake(name, item)) : [];
        }

        return
        [
            .. $"{tracked}\0{ignored}"
                .Split('\0', StringSplitOptions.RemoveEmptyEntries)
                .Where(item => !RelativePath.Ancestors(item).Any(externals.Contains))
                .SelectMany(item => RelativePath.Ancestors(item).Select(above => above + "/").Prepend(item))
                .SelectMany(AsNamesakes)
                .Distinct(),
        ];
    }

    /// <summary>By path; one that is not ignored is left out.</summary>
    private Dictionary<string, string> PatternsThatHide(IReadOnlyList<string> paths)
    {
        // An empty repository stands in for the project's, whose private entries are of no use to anybody else.
        git.Local(scratch.Path, "init", "--quiet", "--template=", "empty");
        File.WriteAllText(scratch["excludes"], "/" + Sentinel);
        string[] arguments =
        [
            $"--git-dir={Path.Join(scratch["empty"], ".git")}",
            "--work-tree=.",
            "-c",
            $"core.excludesFile={scratch["excludes"]}",
            "check-ignore",
            "--no-index",
            "--verbose",
            "-z",
            "--stdin",
        ];
        var input = Encoding.UTF8.GetBytes(string.Concat(paths.Append(Sentinel).Distinct().Select(path => $"./{path}\0")));

        // Each answer is the file, the line, the pattern and the path.
        return git.Local(folder, arguments, input)
            .Split('\0')
            .Chunk(4)
            .Where(fields => fields is [_, _, not ['!', ..], _])
            .ToDictionary(fields => fields[3]["./".Length..], fields => fields[2]);
    }

    /// <param name="Name">Of the external.</param>
    /// <param name="Path">Of the project's own item, which has that name in any letter case. A folder ends in a slash.</param>
    private sealed record Namesake(string Name, string Path)
    {
        public string Parent => RelativePath.Parent(Path.TrimEnd('/'));

        /// <summary>With the letters of the external, which to git on Windows or macOS is the same path.</summary>
        public string Respelt => Path.EndsWith('/') ? $"{Parent}/{Name}/" : $"{Parent}/{Name}";
    }
}

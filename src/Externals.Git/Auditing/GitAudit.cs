using System.Text;
using Externals.Auditing;
using Externals.Checkouts;
using Externals.Definitions;
using Externals.Files;
using Externals.Running;

namespace Externals.Git;

public sealed class GitAudit(Run run, Network network) : IScmAudit
{
    private readonly GitProgram git = new(run, network);

    public Scm Kind => Scm.Git;

    public void CheckOptions(Wanted wanted) =>
        Array.ForEach(Enum.GetValues<OptionUse>(), use => GitOptions.Split("clone", wanted, use, run));

    public IReadOnlyList<string> Unignored(Wanted project, IReadOnlyList<string> paths)
    {
        using var scratch = new ScratchFolder();
        var folder = project.Url is null ? project.Folder : scratch["tree"];
        if (project.Url is not null)
        {
            new GitCloner(git).Clone(project with { Folder = folder, IsExport = true }, folder);
        }

        // An empty repository stands in for the project's, whose private entries are of no use to anybody else.
        git.Local(scratch.Path, "init", "--quiet", "--template=", "empty");
        string[] start =
        [
            $"--git-dir={Path.Join(scratch["empty"], ".git")}",
            "--work-tree=.",
            "-c",
            $"core.excludesFile={scratch["excludes"]}",
        ];

        // git fails when it ignores none of the paths, so the last is one that it does ignore.
        const string Sentinel = ".externals-tmp";
        File.WriteAllText(scratch["excludes"], "/" + Sentinel);
        var asked = paths
            .Where(path => SafePath.RealPath(RelativePath.Under(folder, path)) == RelativePath.Under(SafePath.RealPath(folder), path))
            .ToList();
        var input = Encoding.UTF8.GetBytes(string.Concat(asked.Append(Sentinel).Select(path => $"./{path}/\0")));
        var ignored = git.Local(folder, [.. start, "check-ignore", "--no-index", "-z", "--stdin"], input).Split('\0').ToHashSet();
        return [.. asked.Where(path => !ignored.Contains($"./{path}/"))];
    }
}

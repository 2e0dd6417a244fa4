using System.Text.RegularExpressions;
using Externals.Model;
using Externals.Operations;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;

namespace Externals.Git;

public sealed partial class GitAudit(Run run, Network network) : IScmAudit
{
    private const int FullId = 40;

    private readonly GitProgram git = new(run, network);

    public Scm Kind => Scm.Git;

    public IEnumerable<Flaw> Check(Definition definition)
    {
        if (definition is { IsSubmodule: true, Text: { } path } && path.Contains('\\'))
        {
            yield return new(Rule.BackslashInPath, $"git does not take the backslash in '{path}' for a separator.", "Write / instead.");
        }
    }

    public void CheckOptions(Wanted wanted)
    {
        foreach (var use in Enum.GetValues<OptionUse>())
        {
            GitOptions.Split("clone", wanted, use, run);
        }
    }

    public IgnoreCheck CheckIgnores(Wanted project, IReadOnlyList<string> paths)
    {
        using var scratch = new ScratchFolder();
        var folder = project.Url is null ? project.Folder : scratch["tree"];
        if (project.Url is not null)
        {
            new GitCloner(git).Clone(project with { Folder = folder, IsExport = true }, folder);
        }

        return new GitIgnoreAudit(git, folder, scratch).Check(paths);
    }

    public bool IsMovingName(Wanted wanted, bool asksServer)
    {
        // "v1~2" lasts if "v1" does.
        var name = (wanted.Revision ?? "").Split('~', '^')[0];
        if (name is "HEAD" or "@" || name.Contains("@{", StringComparison.Ordinal) || name.StartsWith(":/", StringComparison.Ordinal))
        {
            return true;
        }

        if (name.Length >= FullId && name.All(char.IsAsciiHexDigit))
        {
            return false;
        }

        var branch = BranchPrefix().Replace(name, "");
        var refs = RefsOf(wanted, asksServer);
        if (refs is null)
        {
            return branch != name || branch == wanted.Branch || branch is "main" or "master";
        }

        // As in git, a tag wins over a branch of its name.
        return !refs.Contains(GitState.Tags + name) && refs.Any(known => BranchPrefix().Replace(known, "") == branch);
    }

    [GeneratedRegex("^(refs/heads/|refs/remotes/[^/]+/|origin/)")]
    private static partial Regex BranchPrefix();

    /// <summary>The branches and tags that the server has, or else the checkout; null if neither can be asked.</summary>
    private string[]? RefsOf(Wanted wanted, bool asksServer)
    {
        if (asksServer && wanted.Url is { } url)
        {
            var listing = git.Remote(url, null, ["ls-remote", "--heads", "--tags", "--", RepositoryUrl.WithoutPassword(url)]);
            return [.. listing.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('\t')[^1])];
        }

        var isCheckedOut = wanted.Folder.Length > 0 && ScmFolder.KindAt(wanted.Folder, Kind) == Kind;
        if (!isCheckedOut)
        {
            return null;
        }

        return git.Ask(wanted.Folder, "for-each-ref", "--format=%(refname)")?.Split('\n');
    }
}

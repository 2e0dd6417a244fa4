using System.Globalization;
using Externals.Providers;

namespace Externals.Git;

internal sealed class ProgramReader(GitProgram git, string folder) : IGitReader
{
    public string Folder => folder;

    public IEnumerable<(string Key, string Value)> Settings() =>
        OwnSettings()
            .Select(entry => entry.Split('\n', 2))
            .Select(parts => (parts[0], parts.ElementAtOrDefault(1) ?? ""));

    public string? Commit(string revision) =>
        git.Ask(folder, "rev-parse", "--verify", "--quiet", "--end-of-options", revision + "^{commit}");

    public string? Target(string symbolicRef) => git.Ask(folder, "symbolic-ref", "--quiet", symbolicRef);

    public (int Ahead, int Behind) Distance(string commit, string other)
    {
        var counts = git.Local(folder, "rev-list", "--left-right", "--count", $"{commit}...{other}", "--").Split('\t');
        return (int.Parse(counts[0], CultureInfo.InvariantCulture), int.Parse(counts[1], CultureInfo.InvariantCulture));
    }

    public bool IsSurelyClean() => false;

    // With --local git fails where there is no repository, as it should.
    private string[] SharedSettings()
    {
        try
        {
            return git.Fields(folder, "config", "--local", "--includes", "--list", "-z");
        }
        catch (ExternalsException)
        {
            // git config does not say why it sees no repository, such as that it distrusts the folder's owner. This does.
            git.Local(folder, "rev-parse", "--git-dir");
            throw;
        }
    }

    private string[] OwnSettings()
    {
        var shared = SharedSettings();
        var hasMore = File.Exists(Path.Join(ScmFolder.Find(folder, Scm.Git), "config.worktree"));
        var more = hasMore ? git.Ask(folder, "config", "--worktree", "--includes", "--list", "-z") : null;
        return [.. shared.Union((more ?? "").Split('\0', StringSplitOptions.RemoveEmptyEntries))];
    }
}

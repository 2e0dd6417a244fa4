using Externals.Git;
using Externals.Model;

namespace Externals.Commands;

/// <summary>Until it is disposed of, a git that the user's script starts in a project's folder finds that project or none.</summary>
internal sealed class GitEnvironment : IDisposable
{
    private const string Ceilings = "GIT_CEILING_DIRECTORIES";

    private readonly Dictionary<string, string?> before = [];

    public GitEnvironment(params External[] projects)
    {
        var inherited = GitVariables.OfRepository.Where(name => Environment.GetEnvironmentVariable(name) is not null);
        foreach (var name in inherited)
        {
            Set(name, null);
        }

        var ceilings = projects.Select(CeilingOf).OfType<string>().Distinct().ToList();
        if (ceilings.Count > 0)
        {
            string?[] folders = [.. ceilings, Environment.GetEnvironmentVariable(Ceilings)];
            Set(Ceilings, string.Join(Path.PathSeparator, folders.OfType<string>()));
        }
    }

    /// <summary>
    /// The variables are the process's, so projects that run at once share them. A ceiling inside a git checkout would hide that
    /// from its own subfolders, so such checkouts make a batch of their own.
    /// </summary>
    public static List<List<External>> Batches(IReadOnlyList<External> projects)
    {
        var ceilings = projects.Select(CeilingOf).OfType<string>().ToList();
        bool HoldsCeiling(External project) =>
            project.FullName is { } folder
            && IsGitCheckout(project)
            && ceilings.Exists(ceiling => !RelativePath.LeadsOutside(RelativePath.Between(folder, ceiling)));
        return [.. projects.GroupBy(HoldsCeiling).Select(batch => batch.ToList())];
    }

    public void Dispose()
    {
        foreach (var (name, value) in before)
        {
            Environment.SetEnvironmentVariable(name, value);
        }
    }

    /// <summary>From a Subversion or exported external, git would search upward and find the main project.</summary>
    private static string? CeilingOf(External project) =>
        project.Path == "." || IsGitCheckout(project) ? null : Path.GetDirectoryName(project.FullName);

    private static bool IsGitCheckout(External project) => Path.Exists(Path.Join(project.FullName, ".git", "HEAD"));

    private void Set(string name, string? value)
    {
        before[name] = Environment.GetEnvironmentVariable(name);
        Environment.SetEnvironmentVariable(name, value);
    }
}

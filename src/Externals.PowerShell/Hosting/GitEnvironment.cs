using Externals.Git;

namespace Externals.Commands;

/// <summary>Until it is disposed of, a git that the user's script starts in a project's folder finds that project or none.</summary>
internal sealed class GitEnvironment : IDisposable
{
    private const string Ceilings = "GIT_CEILING_DIRECTORIES";

    private readonly Dictionary<string, string?> before = [];

    public GitEnvironment(External project)
    {
        var inherited = GitVariables.OfRepository.Where(name => Environment.GetEnvironmentVariable(name) is not null);
        foreach (var name in inherited)
        {
            Set(name, null);
        }

        // From a Subversion or exported external, git would search upward and find the main project.
        if (project.Path != "." && !Path.Exists(Path.Join(project.FullName, ".git", "HEAD")))
        {
            string?[] folders = [Path.GetDirectoryName(project.FullName), Environment.GetEnvironmentVariable(Ceilings)];
            Set(Ceilings, string.Join(Path.PathSeparator, folders.OfType<string>()));
        }
    }

    public void Dispose()
    {
        foreach (var (name, value) in before)
        {
            Environment.SetEnvironmentVariable(name, value);
        }
    }

    private void Set(string name, string? value)
    {
        before[name] = Environment.GetEnvironmentVariable(name);
        Environment.SetEnvironmentVariable(name, value);
    }
}

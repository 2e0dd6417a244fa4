namespace Externals.Commands;

/// <summary>Until it is disposed of, a git that the user's script starts in a project's folder finds that project or none.</summary>
internal sealed class GitEnvironment : IDisposable
{
    private const string Ceilings = "GIT_CEILING_DIRECTORIES";

    // Inside a git hook these point at the hook's repository.
    private static readonly string[] RepositoryVariables =
    [
        "GIT_DIR",
        "GIT_WORK_TREE",
        "GIT_IMPLICIT_WORK_TREE",
        "GIT_INDEX_FILE",
        "GIT_COMMON_DIR",
        "GIT_OBJECT_DIRECTORY",
        "GIT_ALTERNATE_OBJECT_DIRECTORIES",
        "GIT_QUARANTINE_PATH",
        "GIT_GRAFT_FILE",
        "GIT_SHALLOW_FILE",
        "GIT_PREFIX",
        "GIT_INTERNAL_SUPER_PREFIX",
    ];

    private readonly Dictionary<string, string?> before = [];

    public GitEnvironment(External project)
    {
        var inherited = RepositoryVariables.Where(name => Environment.GetEnvironmentVariable(name) is not null);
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

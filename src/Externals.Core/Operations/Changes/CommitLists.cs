using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Operations;

/// <summary>What both kinds of log share.</summary>
internal static class CommitLists
{
    public static ILogReader LogsOf(this Scms scms, Scm? scm) =>
        scms[scm].Logs ?? throw new ExternalsException(ErrorId.NotSupported, $"{scm} has no log.");

    /// <summary>Reads the commits of the projects in parallel, and emits them in the order of the projects.</summary>
    public static void Emit(Run run, IReadOnlyList<Project> projects, Func<int, (Scm? Scm, IReadOnlyList<LogEntry> Entries)> read)
    {
        var logs = new (Scm? Scm, IReadOnlyList<LogEntry>? Entries)[projects.Count];
        run.ForEach(
            "Reading logs",
            [.. Enumerable.Range(0, projects.Count)],
            index => RelativePath.Shown(projects[index].Path),
            index => run.Attempt(projects[index], () => logs[index] = read(index))
        );
        foreach (var (project, log) in projects.Zip(logs))
        {
            foreach (var entry in log.Entries ?? [])
            {
                run.Reporter.Emit(CommitOf(project, log.Scm, entry));
            }
        }
    }

    private static ExternalCommit CommitOf(Project project, Scm? scm, LogEntry entry) =>
        new()
        {
            Path = RelativePath.Shown(project.Path),
            Root = RepositoryUrl.Mask(project.Root),
            Scm = scm,
            Revision = entry.Revision,
            Author = entry.Author,
            Date = entry.Date?.UtcDateTime,
            Message = entry.Message.Replace("\r\n", "\n", StringComparison.Ordinal).TrimEnd(),
        };
}

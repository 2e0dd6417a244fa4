using Externals.Model;
using Externals.Providers;
using Externals.Servers;

namespace Externals.Operations;

/// <summary>Emits what a project and its externals gained between two revisions of the main project.</summary>
public sealed class ReleaseLog(TreeReader treeReader) : IDisposable
{
    private readonly Dictionary<Scm, IRepositoryLog> repositories = [];

    private Workspace Workspace => treeReader.Workspace;

    public void Report(Selection selection, string from, string to)
    {
        var top = treeReader.Open(selection.Root, null);
        var earlier = ReadRelease(top, from, selection.Recurse);
        var later = ReadRelease(top, to, selection.Recurse);
        var location = top.Project.IsRemote ? null : selection.Location;
        var chosen = (selection with { Location = location }).Pick(later.Reading, Workspace.Reporter);
        earlier.Reading.ReportProblems(Workspace.Reporter);

        var showsSubmodules = selection.Recurse || selection.Names is not null;
        var externals = new Scope(top.Project, later.Reading.Definitions, chosen)
            .WithNested.Where(definition => showsSubmodules || !definition.IsSubmodule)
            .Select(definition => definition.AsProject(definition.Scm));
        List<Project> projects = selection.IncludesMain ? [top.Project, .. externals] : [.. externals];
        CommitLists.Emit(Workspace.Run, projects, index => Gained(projects[index], earlier, later));
    }

    public void Dispose()
    {
        foreach (var log in repositories.Values)
        {
            log.Dispose();
        }
    }

    private Release ReadRelease(TreeTop top, string revision, bool recurse)
    {
        SafeValues.CheckWord("revision", revision);
        var log = LogOf(top.Wanted);
        var main = log.Find(top.Wanted, revision);
        var moment = log.TimeOf(main);
        var walk = new TreeWalk(treeReader, Reach.Definitions, recurse) { Pin = wanted => Pin(wanted, moment) };
        return new Release(revision, main, moment, walk.From(top.Project, treeReader.Read(main, Reach.Definitions)).Reading);
    }

    private (Scm?, IReadOnlyList<LogEntry>) Gained(Project project, Release earlier, Release later)
    {
        if (project.Definition is not { } definition)
        {
            return Between(project, earlier.Main, later.Main);
        }

        var after = AddressOf(definition);
        var before = earlier.Reading.Definitions.FirstOrDefault(known => known.Path == definition.Path);
        if (before is { IsFrozen: true } && IsSamePin(before, definition))
        {
            return (after.Scm, []);
        }

        var start = before is null ? null : PinIfCreated(before, earlier.Moment);
        if (start is null)
        {
            Workspace.Reporter.Warn($"{definition.Path} is new since {earlier.Name}, so its commits are not listed.");
            return (after.Scm, []);
        }

        return Between(project, start, Pin(after, later.Moment));
    }

    private (Scm?, IReadOnlyList<LogEntry>) Between(Project project, Wanted earlier, Wanted later)
    {
        var commits = earlier.Scm == later.Scm ? LogOf(later).Between(earlier, later) : null;
        if (commits is null)
        {
            var path = RelativePath.Shown(project.Path);
            Workspace.Reporter.Warn($"{path}: {earlier.Url} and {later.Url} share no history, so no commits are listed.");
        }

        return (later.Scm, commits ?? []);
    }

    private static bool IsSamePin(Definition one, Definition other) =>
        (one.Url, one.Revision, one.PegRevision) == (other.Url, other.Revision, other.PegRevision);

    private Wanted AddressOf(Definition definition) =>
        definition.Problem is { } problem ? throw problem : treeReader.AddressOf(definition);

    private Wanted? PinIfCreated(Definition definition, PointInTime moment)
    {
        try
        {
            return Pin(AddressOf(definition), moment);
        }
        catch (ExternalsException error) when (error.Id == ErrorId.NotYetCreated)
        {
            return null;
        }
    }

    private Wanted Pin(Wanted wanted, PointInTime moment) => LogOf(wanted).Pin(wanted with { PointInTime = moment });

    private IRepositoryLog LogOf(Wanted wanted)
    {
        var scm = Workspace.Scms[wanted.Scm].Kind;
        lock (repositories)
        {
            if (!repositories.TryGetValue(scm, out var log))
            {
                log = repositories[scm] = Workspace.Scms.LogsOf(scm).OpenRepositories();
            }

            return log;
        }
    }

    /// <summary>The main project at one revision, when that was made, and the externals that it had.</summary>
    private sealed record Release(string Name, Wanted Main, PointInTime Moment, Reading Reading);
}

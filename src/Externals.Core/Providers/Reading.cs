using Externals.Model;
using Externals.Platform;

namespace Externals.Providers;

/// <summary>A file or property that could not be read. Its error names the place.</summary>
public sealed record DefinitionProblem(Project Owner, DefinitionKind Source, string DefinedIn, ExternalsException Error)
{
    /// <summary>The whole value of a property, of which the error names only the first bad line.</summary>
    public string? Text { get; init; }
}

/// <summary>The definitions that could be read, and the places that could not.</summary>
public sealed record Reading(IReadOnlyList<Definition> Definitions, IReadOnlyList<DefinitionProblem> Problems)
{
    public static Reading Empty { get; } = new([], []);

    public static Reading Join(IEnumerable<Reading> readings)
    {
        var all = readings.ToList();
        return new Reading([.. all.SelectMany(reading => reading.Definitions)], [.. all.SelectMany(reading => reading.Problems)]);
    }

    /// <summary>Reads one place, turning a failure into a problem.</summary>
    public static Reading Of(Project owner, DefinitionKind source, string definedIn, Func<IEnumerable<Definition>> read)
    {
        try
        {
            return new Reading([.. read()], []);
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            return new Reading([], [new DefinitionProblem(owner, source, definedIn, ExternalsException.From(error))]);
        }
    }

    /// <summary>Reads the file of this name in each owner that has one.</summary>
    public static Reading OfFiles(
        IEnumerable<Project> owners,
        DefinitionKind source,
        string name,
        Func<Project, TextDocument, string, IEnumerable<Definition>> read
    )
    {
        IEnumerable<Definition> ReadFileOf(Project owner)
        {
            var file = Path.Join(owner.Folder, name);
            var document = TextFile.Read(file);
            return document is null ? [] : read(owner, document, file);
        }

        return Join(owners.Select(owner => Of(owner, source, RelativePath.Join(owner.Path, name), () => ReadFileOf(owner))));
    }

    /// <summary>The same, with each definition followed at once by those nested in it.</summary>
    public Reading InTreeOrder(Project top)
    {
        var byOwner = Definitions.ToLookup(definition => definition.Owner.Path);
        IEnumerable<Definition> Below(string path) =>
            byOwner[path]
                .SelectMany(definition => definition.Problem is null ? Below(definition.Path).Prepend(definition) : [definition]);
        return this with { Definitions = [.. Below(top.Path)] };
    }

    public void ReportProblems(IReporter reporter)
    {
        foreach (var problem in Problems)
        {
            reporter.Fail(problem.Error, problem.DefinedIn);
        }
    }
}

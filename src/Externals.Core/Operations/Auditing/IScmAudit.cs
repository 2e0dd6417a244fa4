using Externals.Model;
using Externals.Providers;

namespace Externals.Operations;

/// <summary>The questions of an audit that only one SCM can answer.</summary>
public interface IScmAudit
{
    Scm Kind { get; }

    /// <summary>Fails for the first option that would be refused.</summary>
    void CheckOptions(Wanted wanted);

    /// <summary>
    /// What the project's own ignore entries do for the folders of its externals. A project with a URL is read from its repository.
    /// </summary>
    IgnoreCheck CheckIgnores(Wanted project, IReadOnlyList<string> paths);

    /// <summary>
    /// Whether the wanted revision is a name that moves, such as a branch. The folder is empty if there is no working copy.
    /// </summary>
    bool IsMovingName(Wanted wanted, bool asksServer) => false;

    /// <summary>Whether the definition has a date that does not name one past moment.</summary>
    bool HasMovingDate(Definition definition) => false;

    /// <summary>What is wrong with the way that a definition of the SCM's own kind is written.</summary>
    IEnumerable<Flaw> Check(Definition definition);

    /// <summary>A finding for each bad line of a place that could not be read; none if the error says all.</summary>
    IEnumerable<ExternalFinding> BadLines(DefinitionProblem problem) => [];
}

/// <param name="Unignored">The folders that are left visible.</param>
/// <param name="Clashes">By folder, something else of the project that its entry hides too.</param>
public sealed record IgnoreCheck(IReadOnlyList<string> Unignored, IReadOnlyDictionary<string, string> Clashes);

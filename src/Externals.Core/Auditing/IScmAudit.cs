using Externals.Checkouts;

namespace Externals.Auditing;

/// <summary>The questions of an audit that only one SCM can answer.</summary>
public interface IScmAudit
{
    Scm Kind { get; }

    /// <summary>Fails for the first option that would be refused.</summary>
    void CheckOptions(Wanted wanted);

    /// <summary>Those of the folders that the project's own ignore entries leave visible. A project with a URL is read from its repository.</summary>
    IReadOnlyList<string> Unignored(Wanted project, IReadOnlyList<string> paths);
}

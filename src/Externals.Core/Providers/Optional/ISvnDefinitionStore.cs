using Externals.Model;

namespace Externals.Providers;

/// <summary>Writes definitions straight into a Subversion repository.</summary>
public interface ISvnDefinitionStore
{
    /// <summary>
    /// Makes one revision and returns it. It is <see cref="ErrorId.OutOfDate"/> if something that it replaces has changed since
    /// <paramref name="tree"/> was read.
    /// </summary>
    string Commit(string url, Origin tree, IReadOnlyList<Replacement> replacements, string message);
}

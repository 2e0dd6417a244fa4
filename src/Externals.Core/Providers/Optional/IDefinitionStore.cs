using Externals.Model;

namespace Externals.Providers;

/// <summary>Writes definitions straight into a repository.</summary>
public interface IDefinitionStore
{
    /// <summary>
    /// Makes one revision and returns it. It is <see cref="ErrorId.OutOfDate"/> if something that it replaces has changed since
    /// <paramref name="tree"/> was read.
    /// </summary>
    string Commit(string url, Origin tree, IReadOnlyList<Replacement> replacements, string message);
}

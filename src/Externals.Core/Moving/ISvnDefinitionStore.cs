using Externals.Definitions;
using Externals.Remote;

namespace Externals.Moving;

/// <summary>What a move needs of Subversion beyond checkouts and definitions.</summary>
public interface ISvnDefinitionStore
{
    /// <summary>The text of the <c>svn:externals</c> of folders of working copies, by absolute path.</summary>
    IReadOnlyDictionary<string, string> Values(IReadOnlyList<string> folders);

    /// <summary>Makes one revision and returns it. It is <see cref="ErrorId.OutOfDate"/> if something that it replaces has changed since <paramref name="tree"/> was read.</summary>
    string Commit(string url, Origin tree, IReadOnlyList<Replacement> replacements, string message);
}

using Externals.Model;
using Externals.Platform;

namespace Externals.Providers;

/// <summary>A kind of definition that is kept in a file in a project's top folder.</summary>
public interface IDefinitionFile : IDefinitionSource
{
    /// <summary>The definitions of the file as a repository has it.</summary>
    IEnumerable<Definition> ReadFrom(Snapshot snapshot, TextDocument document, string file, Project owner);

    /// <summary>Changes the addresses in the file.</summary>
    /// <param name="document">Is changed.</param>
    /// <param name="file">What to call it in messages.</param>
    /// <param name="newAddress">Given a path and its address, the new one, or null to leave it. The empty path is the project.</param>
    List<LineChange> Repoint(TextDocument document, string file, Func<string, string?, string?> newAddress);
}

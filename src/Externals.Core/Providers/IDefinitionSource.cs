using Externals.Model;

namespace Externals.Providers;

/// <summary>
/// One way of defining externals in a working copy. Members take many items at once, so that they can share a process or a write.
/// </summary>
public interface IDefinitionSource
{
    DefinitionKind Kind { get; }

    /// <summary>Offline. What cannot be read becomes a problem of the reading, and the rest is still read.</summary>
    Reading Read(IReadOnlyList<Project> owners);

    /// <summary>Fails, changing nothing, if the edit can already be seen not to work.</summary>
    void CheckEdit(DefinitionEdit edit);

    /// <summary>Changes definitions of one owner, and leaves every other character as it is.</summary>
    void Edit(Project owner, IReadOnlyList<DefinitionEdit> edits);

    /// <summary>What <see cref="Edit"/> would write.</summary>
    IReadOnlyList<Replacement> Preview(Project owner, IReadOnlyList<DefinitionEdit> edits);

    /// <summary>The paths, relative to the owner, that were checked out for this kind of definition and not forgotten since.</summary>
    IReadOnlyList<string> Remembered(Project owner);

    void Remember(Project owner, IReadOnlyList<Definition> checkedOut);

    void Forget(Project owner, string path);
}

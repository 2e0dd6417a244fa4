using Externals.Model;

namespace Externals.Providers;

/// <summary>A kind of definition that is kept in a property of any folder, one a line.</summary>
public interface IDefinitionProperty : IDefinitionSource
{
    /// <summary>The definitions of one folder's value as a repository has it.</summary>
    Reading ReadFrom(Snapshot snapshot, string folder, Project owner);

    /// <summary>
    /// A definition with no path or address yet, on the project's top folder. It fails if that can have no property.
    /// </summary>
    Definition OnTopFolder(Definition blank, Scms scms);

    /// <param name="value">The property.</param>
    /// <param name="rewrite">Null when addresses are only made relative.</param>
    /// <param name="repositoryRoot">Addresses below it are made relative; null leaves them.</param>
    RepointedProperty Repoint(string value, UrlRewrite? rewrite, string? repositoryRoot);
}

/// <param name="Value">The new value.</param>
/// <param name="Changes">The lines that differ.</param>
/// <param name="NewAddresses">The address on each of those lines, by its number.</param>
/// <param name="Warnings">A sentence for each line that matched but had to be left.</param>
public sealed record RepointedProperty(
    string Value,
    IReadOnlyList<LineChange> Changes,
    IReadOnlyDictionary<int, string> NewAddresses,
    IReadOnlyList<string> Warnings
);

namespace Externals.Model;

/// <summary>Something that can define externals: the main project, or an external inside it.</summary>
/// <param name="Root">The main project's folder, or its URL when there is no checkout.</param>
/// <param name="Scm">Null for an exported tree.</param>
/// <param name="Definition">What pulls it in; null for the main project.</param>
public sealed record Project(string Root, Scm? Scm, Definition? Definition = null)
{
    /// <summary>Relative to the root; empty for the main project.</summary>
    public string Path { get; } = Definition?.Path ?? "";

    public bool IsRemote => RepositoryUrl.HasScheme(Root);

    public string Folder => RelativePath.Under(Root, Path);

    /// <summary>This project and those above it, up to the main one.</summary>
    public IEnumerable<Project> Lineage
    {
        get
        {
            for (var project = this; project is not null; project = project.Definition?.Owner)
            {
                yield return project;
            }
        }
    }

    public bool Equals(Project? other) => other is not null && Root == other.Root && Path == other.Path;

    public override int GetHashCode() => HashCode.Combine(Root, Path);

    public External ToExternal() =>
        Definition?.ToExternal()
        ?? new External
        {
            Name = System.IO.Path.GetFileName(Root),
            Path = ".",
            FullName = IsRemote ? null : Root,
            Root = RepositoryUrl.Mask(Root),
            Scm = Scm,
        };
}

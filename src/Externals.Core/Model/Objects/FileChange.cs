namespace Externals;

/// <summary>An uncommitted change to one file.</summary>
public sealed record FileChange
{
    public FileChange(string path, ChangeKind kind) => (Path, Kind) = (path, kind);

    public string Path { get; }

    public ChangeKind Kind { get; }

    public override string ToString() => $"{Kind} {Path}";
}

namespace Externals;

/// <summary>The uncommitted changes of one project.</summary>
public sealed record ExternalDiff
{
    public string Path { get; internal init; } = "";

    public string Root { get; internal init; } = "";

    public Scm? Scm { get; internal init; }

    /// <summary>A unified diff whose paths start at <see cref="Root"/>, behind <c>a/</c> and <c>b/</c>.</summary>
    public string Patch { get; internal init; } = "";

    /// <summary>The patch, so that <c>Set-Content</c> saves it.</summary>
    public override string ToString() => Patch;
}

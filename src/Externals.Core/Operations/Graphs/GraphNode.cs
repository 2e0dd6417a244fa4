namespace Externals.Operations;

internal enum NodeState
{
    Main,
    Floating,
    Frozen,
    Broken,
}

/// <summary>A project, or a place that could not be read. Its texts are fit to show, but not yet escaped for any format.</summary>
internal sealed record GraphNode(int Id, NodeState State, string Name, string? Url, string? Note)
{
    public List<GraphNode> Children { get; } = [];

    public IEnumerable<string> Texts => new[] { Name, Url, Note }.OfType<string>();

    public IEnumerable<GraphNode> WithDescendants => Children.SelectMany(child => child.WithDescendants).Prepend(this);
}

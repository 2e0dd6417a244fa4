namespace Externals;

/// <summary>What a graph is drawn for: the terminal, Mermaid or Graphviz.</summary>
public enum GraphFormat
{
    Tree,
    Mermaid,
    Dot,
}

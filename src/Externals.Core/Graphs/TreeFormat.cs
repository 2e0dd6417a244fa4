namespace Externals.Graphs;

/// <summary>A tree for the terminal, one project a line.</summary>
internal static class TreeFormat
{
    public static IEnumerable<string> Lines(GraphNode node) =>
        node
            .Children.SelectMany(
                (child, index) =>
                    Lines(child)
                        .Select((line, depth) => Indent(isFirstLine: depth == 0, isLastChild: index == node.Children.Count - 1) + line)
            )
            .Prepend(node.Name + (node.Url is null ? "" : $"  {node.Url}") + (node.Note is null ? "" : $"  [{node.Note}]"));

    private static string Indent(bool isFirstLine, bool isLastChild) =>
        isFirstLine ? (isLastChild ? "└── " : "├── ") : (isLastChild ? "    " : "│   ");
}

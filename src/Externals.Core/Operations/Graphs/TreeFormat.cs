namespace Externals.Operations;

/// <summary>A tree for the terminal, one project a line.</summary>
internal static class TreeFormat
{
    public static IEnumerable<string> Lines(GraphNode node)
    {
        yield return Label(node);
        for (var index = 0; index < node.Children.Count; index++)
        {
            var isLastChild = index == node.Children.Count - 1;
            var isFirstLine = true;
            foreach (var line in Lines(node.Children[index]))
            {
                yield return Indent(isFirstLine, isLastChild) + line;
                isFirstLine = false;
            }
        }
    }

    private static string Label(GraphNode node)
    {
        var url = node.Url is null ? "" : $"  {node.Url}";
        var note = node.Note is null ? "" : $"  [{node.Note}]";
        return node.Name + url + note;
    }

    private static string Indent(bool isFirstLine, bool isLastChild)
    {
        if (isFirstLine)
        {
            return isLastChild ? "└── " : "├── ";
        }

        return isLastChild ? "    " : "│   ";
    }
}

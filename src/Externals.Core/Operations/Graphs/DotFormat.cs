using System.Text.RegularExpressions;

namespace Externals.Operations;

/// <summary>A Graphviz digraph.</summary>
internal static partial class DotFormat
{
    public static IEnumerable<string> Lines(GraphNode top) =>
        [
            "digraph externals {",
            "    rankdir=LR;",
            "    node [shape=box];",
            .. top.WithDescendants.Select(node =>
                $"    n{node.Id} [label=\"{string.Join("\\n", node.Texts.Select(Escape))}\", {Style(node.State)}];"
            ),
            .. top.WithDescendants.SelectMany(node => node.Children.Select(child => $"    n{node.Id} -> n{child.Id};")),
            "}",
        ];

    private static string Style(NodeState state) =>
        state switch
        {
            NodeState.Frozen => "color=blue",
            NodeState.Floating => "style=dashed",
            NodeState.Broken => "color=red, penwidth=2",
            _ => "style=bold",
        };

    // Graphviz decodes HTML entities in plain labels too.
    private static string Escape(string text) => Special().Replace(text, match => match.Value == "&" ? "&amp;" : "\\" + match.Value);

    [GeneratedRegex("""[\\"&]""")]
    private static partial Regex Special();
}

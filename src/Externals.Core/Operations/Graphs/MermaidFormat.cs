using System.Text.RegularExpressions;

namespace Externals.Operations;

/// <summary>A Mermaid flowchart.</summary>
internal static partial class MermaidFormat
{
    public static IEnumerable<string> Lines(GraphNode top) =>
        [
            "flowchart LR",
            .. top.WithDescendants.Select(node =>
                $"    n{node.Id}[\"{string.Join("<br>", node.Texts.Select(Escape))}\"]:::{node.State.ToString().ToLowerInvariant()}"
            ),
            .. top.WithDescendants.SelectMany(node => node.Children.Select(child => $"    n{node.Id} --> n{child.Id}")),
            "    classDef main stroke-width:3px",
            "    classDef frozen stroke:#1f6feb",
            "    classDef floating stroke-dasharray:5 5",
            "    classDef broken stroke:#d1242f,stroke-width:3px",
        ];

    private static string Escape(string text) => Markup().Replace(text, match => $"#{(int)match.Value[0]};");

    // A label is read as HTML and as Markdown, in which even a bare URL is a link and "1." starts a list.
    [GeneratedRegex(@"[^A-Za-z0-9 /.,\u0080-\uFFFF-]|^[ -]|(?<=^\d+|www)\.")]
    private static partial Regex Markup();
}

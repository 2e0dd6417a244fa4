using Externals.Model;

namespace Externals.Operations;

/// <summary>Draws what pulls in what. An external is broken if the audit finds an error in it.</summary>
public sealed class Graph(Audit audit)
{
    public IEnumerable<string> Draw(string root, GraphFormat format, bool recurse, bool asksServers)
    {
        // With no checkout, only the servers know what the externals pull in.
        var top = Build(root, recurse, asksServers || TreeReader.IsRepository(root));
        return format switch
        {
            GraphFormat.Mermaid => MermaidFormat.Lines(top),
            GraphFormat.Dot => DotFormat.Lines(top),
            _ => TreeFormat.Lines(top),
        };
    }

    private static (NodeState State, string Note) Mark(Definition definition, IEnumerable<Flaw> flaws)
    {
        var errors = flaws.Where(flaw => flaw.Severity == FindingSeverity.Error).Select(flaw => flaw.Rule).ToList();
        if (errors.Count > 0)
        {
            return (NodeState.Broken, $"broken: {string.Join(", ", errors)}");
        }

        if (definition.IsFrozen)
        {
            return (NodeState.Frozen, $"frozen at {Revisions.Brief(definition.Revision)}");
        }

        return (NodeState.Floating, definition.Branch is { } branch ? $"floating on {branch}" : "floating");
    }

    private GraphNode Build(string root, bool recurse, bool asksServers)
    {
        var inspection = Inspection.Take(audit.TreeReader, root, recurse, asksServers);
        var main = inspection.Top.Project;
        var nextId = 0;
        GraphNode Node(NodeState state, string name, string? url, string? note) =>
            new(
                nextId++,
                state,
                Printable.From(name),
                string.IsNullOrEmpty(url) ? null : Printable.From(url),
                note is null ? null : Printable.From(note)
            );

        var top = main.IsRemote
            ? Node(NodeState.Main, main.Root, null, null)
            : Node(NodeState.Main, main.ToExternal().Name, inspection.Url, null);
        var projects = new Dictionary<string, GraphNode> { [""] = top };
        var flawsOfEach = audit.Flaws(inspection, asksServers);
        foreach (var (definition, flaws) in inspection.Reading.Definitions.Zip(flawsOfEach))
        {
            var (state, note) = Mark(definition, flaws);
            var node = Node(state, definition.OwnPath, definition.Url ?? definition.Repository, note);
            projects[definition.Owner.Path].Children.Add(node);
            if (definition.Problem is null)
            {
                projects.TryAdd(definition.Path, node);
            }
        }

        foreach (var problem in inspection.Reading.Problems)
        {
            var finding = audit.Findings(problem).First();
            var kind = problem.Source.Conventions();
            var place = kind.IsProperty ? $"{kind.Name} on {problem.DefinedIn}" : problem.DefinedIn;
            var name = finding.Line is { } line ? $"{place}, line {line}" : place;
            var node = Node(NodeState.Broken, name, null, $"broken: {finding.Rule}");
            projects[problem.Owner.Path].Children.Add(node);
        }

        return top;
    }
}

using System.Text.RegularExpressions;
using Externals.Definitions;
using Externals.Files;
using Externals.Remote;
using Externals.SvnExternals;

namespace Externals.Auditing;

/// <summary>Finds definitions that are, or will be, broken.</summary>
public sealed partial class Audit(Trees trees, IReadOnlyList<IScmAudit> audits)
{
    internal Trees Trees => trees;

    public IReadOnlyList<ExternalFinding> Findings(string root, bool recurse, bool asksServers)
    {
        var inspection = Inspection.Take(trees, root, recurse, asksServers);
        var below = trees.Workspace.Run.Map(inspection.ProjectsBelow, folder =>
            Findings(inspection.Below(trees, folder, recurse, asksServers), asksServers)
                .Select(finding =>
                    finding with
                    {
                        Path = finding.Path is null ? null : RelativePath.Join(folder, RelativePath.Normalize(finding.Path)),
                        DefinedIn = RelativePath.Join(folder, finding.DefinedIn),
                    }
                )
        );
        return [.. Findings(inspection, asksServers), .. below.SelectMany(findings => findings)];
    }

    private List<ExternalFinding> Findings(Inspection inspection, bool asksServers)
    {
        var (reading, ignores) = (inspection.Reading, IgnoreFlaws(inspection));
        return
        [
            .. reading.Problems.SelectMany(Findings),
            .. MainFindings(inspection),
            .. reading
                .Definitions.Zip(Flaws(inspection, asksServers))
                .SelectMany(pair =>
                    pair.Second.Concat(ignores[pair.First])
                        .Select(flaw => flaw.At(pair.First.Path, pair.First.DefinedIn, pair.First.Line))
                ),
        ];
    }

    /// <summary>One for a file, and for a property one for each of its bad lines.</summary>
    internal static IEnumerable<ExternalFinding> Findings(DefinitionProblem problem)
    {
        if (problem is { Text: { } value, Error.Id: ErrorId.InvalidSvnExternals })
        {
            return SvnExternalsValue
                .Parse(value)
                .Lines.Where(line => line.Error is not null)
                .Select(line =>
                    new Flaw(
                        Rule.Unparsable,
                        $"Subversion refuses the whole property, because {line.Error}.",
                        "Correct the line with 'svn propedit'."
                    ).At(null, problem.DefinedIn, line.Number)
                );
        }

        var cause = problem.Error.Line is null ? null : Cause().Match(problem.Error.Message);
        var flaw = cause is not { Success: true }
            ? Flaw.Of(problem.Error)
            : new Flaw(
                cause.Groups["twice"].Success ? Rule.DuplicateTarget : Rule.Unparsable,
                cause.Groups["cause"].Value,
                "Correct the line; until then none of the file is read."
            );
        return [flaw.At(null, problem.DefinedIn, problem.Error.Line)];
    }

    /// <summary>The flaws of each definition, in the order of the reading.</summary>
    internal List<Flaw>[] Flaws(Inspection inspection, bool asksServers)
    {
        var (rules, servers, definitions) = (RulesOf(inspection), new ServerRules(trees), inspection.Reading.Definitions);
        var flaws = definitions.Select(definition => rules.Check(definition).ToList()).ToArray();
        trees.Workspace.Run.ForEach(
            "Asking servers",
            [.. Enumerable.Range(0, asksServers ? flaws.Length : 0)],
            index => definitions[index].Path,
            index =>
            {
                var definition = definitions[index];
                var mayAsk =
                    definition.Problem is null
                    && !flaws[index].Exists(flaw => flaw.Rule is Rule.UnsafeValue or Rule.UnsafeOption or Rule.InvalidRevision);
                var missing = mayAsk ? servers.Check(definition) : null;
                if (missing is not null)
                {
                    flaws[index].Add(missing);
                }
                else if (mayAsk)
                {
                    // The server knows better than a checkout, or than a guess.
                    flaws[index].RemoveAll(flaw => flaw.Rule == Rule.MovingRevision);
                    flaws[index].AddRange(rules.MovingRevision(definition, asksServer: true) is { } moving ? [moving] : []);
                }

                flaws[index] = [.. flaws[index].Select(flaw => servers.Refine(definition, flaw))];
            }
        );
        return flaws;
    }

    private DefinitionRules RulesOf(Inspection inspection) => new(inspection, audits, trees.Workspace.Run.TrustOptions);

    private IEnumerable<ExternalFinding> MainFindings(Inspection inspection)
    {
        if (inspection.MainSection is not { } section)
        {
            return [];
        }

        var main = new Definition(inspection.Top.Project, DefinitionKind.Manifest, "", section["repository"] ?? "")
        {
            Scm = inspection.Top.Project.Scm ?? section.Scm,
            Options = new ScmOptions(section, section),
        };
        return RulesOf(inspection).CheckMain(main).Select(flaw => flaw.At(".", main.DefinedIn, section.Line));
    }

    /// <summary>Only the main project's manifest needs entries, and none for a path inside another external.</summary>
    private ILookup<Definition, Flaw> IgnoreFlaws(Inspection inspection)
    {
        var layout = new Layout(inspection.Reading.Definitions);
        var own = inspection
            .Reading.Definitions.Where(definition =>
                definition
                    is { Source: DefinitionKind.Manifest, Owner.Definition: null, Problem: null or { Id: not ErrorId.UnsafePath } }
            )
            .Where(definition => layout.Around(definition.Path) is null)
            .ToList();
        var audit = own.Count == 0 ? null : audits.FirstOrDefault(audit => audit.Kind == inspection.Top.Project.Scm);
        var check = audit?.CheckIgnores(inspection.Top.Wanted, [.. own.Select(definition => definition.Path)]);
        var flaws = new Dictionary<string, Flaw>();
        foreach (var path in check?.Unignored ?? [])
        {
            flaws[path] = new Flaw(
                Rule.NotIgnored,
                "The project does not ignore this path, so its files show as changes there.",
                "Run Update-ExternalsIgnore, and commit."
            );
        }

        foreach (var (path, hidden) in check?.Clashes ?? new Dictionary<string, string>())
        {
            flaws[path] = new Flaw(
                Rule.IgnoreClash,
                $"The ignore entry '{path}' also hides the project's own '{hidden}', so new files there are never committed.",
                $"Write '/{path}' instead. The Ruby ext adds '{path}' again when it updates the ignore entries."
            );
        }

        return own.Where(definition => flaws.ContainsKey(definition.Path))
            .ToLookup(definition => definition, definition => flaws[definition.Path]);
    }

    [GeneratedRegex(@", line \d+: (?<cause>(?<twice>\[.*\] is already defined)?.*)", RegexOptions.Singleline)]
    private static partial Regex Cause();
}

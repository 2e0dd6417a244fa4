using System.Text.RegularExpressions;
using Externals.Model;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Finds definitions that are, or will be, broken.</summary>
public sealed partial class Audit(TreeReader treeReader, IReadOnlyList<IScmAudit> audits)
{
    internal TreeReader TreeReader => treeReader;

    public IReadOnlyList<ExternalFinding> Findings(string root, bool recurse, bool asksServers)
    {
        var inspection = Inspection.Take(treeReader, root, recurse, asksServers);
        var below = treeReader.Workspace.Run.Map(inspection.ProjectsBelow, folder =>
            Findings(inspection.Below(treeReader, folder, recurse, asksServers), asksServers).Select(finding => Under(folder, finding))
        );
        return [.. Findings(inspection, asksServers), .. below.SelectMany(findings => findings)];
    }

    private static ExternalFinding Under(string folder, ExternalFinding finding) =>
        finding with
        {
            Path = finding.Path is null ? null : RelativePath.Join(folder, RelativePath.Normalize(finding.Path)),
            DefinedIn = RelativePath.Join(folder, finding.DefinedIn),
        };

    private List<ExternalFinding> Findings(Inspection inspection, bool asksServers)
    {
        var reading = inspection.Reading;
        var ignoreFlaws = IgnoreFlaws(inspection);
        List<ExternalFinding> findings = [.. reading.Problems.SelectMany(Findings), .. MainFindings(inspection)];
        var flawsOfEach = Flaws(inspection, asksServers);
        foreach (var (definition, ownFlaws) in reading.Definitions.Zip(flawsOfEach))
        {
            var flaws = ownFlaws.Concat(ignoreFlaws[definition]);
            findings.AddRange(flaws.Select(flaw => flaw.At(definition.Path, definition.DefinedIn, definition.Line)));
        }

        return findings;
    }

    /// <summary>One for a file, and for a property one for each of its bad lines.</summary>
    internal IEnumerable<ExternalFinding> Findings(DefinitionProblem problem)
    {
        var badLines = audits.SelectMany(audit => audit.BadLines(problem)).ToList();
        return badLines.Count > 0 ? badLines : [FlawOfFile(problem.Error).At(null, problem.DefinedIn, problem.Error.Line)];
    }

    /// <summary>The flaws of each definition, in the order of the reading.</summary>
    internal List<Flaw>[] Flaws(Inspection inspection, bool asksServers)
    {
        var rules = RulesOf(inspection);
        var servers = new ServerRules(treeReader);
        var definitions = inspection.Reading.Definitions;
        var flaws = definitions.Select(definition => rules.Check(definition).ToList()).ToArray();
        treeReader.Workspace.Run.ForEach(
            "Asking servers",
            [.. Enumerable.Range(0, asksServers ? flaws.Length : 0)],
            index => definitions[index].Path,
            index =>
            {
                var definition = definitions[index];
                if (IsSafeToAsk(definition, flaws[index]))
                {
                    AskServer(definition, flaws[index], rules, servers);
                }

                flaws[index] = [.. flaws[index].Select(flaw => servers.Refine(definition, flaw))];
            }
        );
        return flaws;
    }

    private static Flaw FlawOfFile(ExternalsException error)
    {
        if (error.Line is null || Cause().Match(error.Message) is not { Success: true } cause)
        {
            return Flaw.Of(error);
        }

        var rule = cause.Groups["twice"].Success ? Rule.DuplicateTarget : Rule.Unparsable;
        return new Flaw(rule, cause.Groups["cause"].Value, "Correct the line; until then none of the file is read.");
    }

    private static bool IsSafeToAsk(Definition definition, List<Flaw> flaws) =>
        definition.Problem is null
        && !flaws.Exists(flaw => flaw.Rule is Rule.UnsafeValue or Rule.UnsafeOption or Rule.InvalidRevision);

    private static void AskServer(Definition definition, List<Flaw> flaws, DefinitionRules rules, ServerRules servers)
    {
        var missing = servers.Check(definition);
        if (missing is not null)
        {
            flaws.Add(missing);
            return;
        }

        // The server knows better than a checkout, or than a guess.
        flaws.RemoveAll(flaw => flaw.Rule == Rule.MovingRevision);
        var moving = rules.MovingRevision(definition, asksServer: true);
        if (moving is not null)
        {
            flaws.Add(moving);
        }
    }

    private DefinitionRules RulesOf(Inspection inspection) => new(inspection, audits, treeReader.Workspace.Run.TrustOptions);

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
            .Reading.Definitions.Where(definition => definition is { Source: DefinitionKind.Manifest, Owner.Definition: null })
            .Where(definition => definition.Problem?.Id != ErrorId.UnsafePath)
            .Where(definition => layout.Around(definition.Path) is null)
            .ToList();
        var flaws = IgnoreFlawsByPath(inspection.Top, [.. own.Select(definition => definition.Path)]);
        return own.Where(definition => flaws.ContainsKey(definition.Path))
            .ToLookup(definition => definition, definition => flaws[definition.Path]);
    }

    private Dictionary<string, Flaw> IgnoreFlawsByPath(TreeTop top, IReadOnlyList<string> paths)
    {
        var audit = audits.FirstOrDefault(audit => audit.Kind == top.Project.Scm);
        if (paths.Count == 0 || audit is null)
        {
            return [];
        }

        var check = audit.CheckIgnores(top.Wanted, paths);
        var flaws = new Dictionary<string, Flaw>();
        foreach (var path in check.Unignored)
        {
            flaws[path] = new Flaw(
                Rule.NotIgnored,
                "The project does not ignore this path, so its files show as changes there.",
                "Run Update-ExternalsIgnore, and commit."
            );
        }

        foreach (var (path, hidden) in check.Clashes)
        {
            flaws[path] = new Flaw(
                Rule.IgnoreClash,
                $"The ignore entry '{path}' also hides the project's own '{hidden}', so new files there are never committed.",
                $"Write '/{path}' instead. The Ruby ext adds '{path}' again when it updates the ignore entries."
            );
        }

        return flaws;
    }

    [GeneratedRegex(@", line \d+: (?<cause>(?<twice>\[.*\] is already defined)?.*)", RegexOptions.Singleline)]
    private static partial Regex Cause();
}

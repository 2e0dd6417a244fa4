using Externals.Checkouts;
using Externals.Files;
using Externals.Urls;

namespace Externals.Definitions;

/// <summary>Finds the definitions that must not be followed, whether they were read on disk or in a repository.</summary>
public static class DefinitionChecks
{
    /// <summary>The same definitions, each with its <see cref="Definition.Problem"/> if it has one.</summary>
    /// <param name="definitions">Those of one level.</param>
    /// <param name="main">Where the main project is from, when manifests are followed; without it only properties can form a cycle.</param>
    public static IReadOnlyList<Definition> Apply(IEnumerable<Definition> definitions, Lazy<Checkout>? main)
    {
        var first = new Dictionary<string, Definition>(RelativePath.Comparer);
        return
        [
            .. definitions.Select(definition =>
            {
                var problem = PathProblem(definition)
                    ?? definition.Problem
                    ?? UrlProblem(definition)
                    ?? DepthProblem(definition, main)
                    ?? (first.TryAdd(definition.Path, definition) ? null : Duplicate(definition, first[definition.Path]));
                return problem is null ? definition : definition with { Problem = problem };
            }),
        ];
    }

    public static ExternalsException? PathProblem(Definition definition)
    {
        try
        {
            if (SafePath.Objection(definition.Target, OperatingSystem.IsWindows()) is { } objection)
            {
                throw SafePath.Refusal(RelativePath.Shown(definition.Target), objection);
            }

            _ = definition.Owner.IsRemote ? null : SafePath.Resolve(definition.Owner.Folder, definition.OwnPath);
            return null;
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            return definition.Line is null ? ExternalsException.From(error) : ExternalsException.From(error).About(definition.Place);
        }
    }

    public static ExternalsException Duplicate(Definition definition, Definition first) =>
        new(
            ErrorId.AlreadyDefined,
            $"{definition.Place}: this path is already taken by '{first.Path}' ({first.Place}). Remove one of the two."
        );

    public static ExternalsException Unresolved(Definition definition) =>
        new(
            ErrorId.UnresolvedUrl,
            $"{definition.Place}: '{definition.Repository}' is neither a URL nor a relative one that can be resolved. Correct it."
        );

    private static ExternalsException? UrlProblem(Definition definition) => definition.Url is null ? Unresolved(definition) : null;

    private static ExternalsException? DepthProblem(Definition definition, Lazy<Checkout>? main)
    {
        var lineage = definition.Owner.Lineage.ToList();
        if (lineage.Count > Limits.Nesting)
        {
            return new(
                ErrorId.LimitExceeded,
                $"{definition.Place}: externals are nested more than {Limits.Nesting} levels deep, so this one is left out."
            );
        }

        if (definition.Source == DefinitionKind.GitModule || (main is null && definition.Source == DefinitionKind.Manifest))
        {
            return null;
        }

        // Each project above, with the definition in it that leads here.
        var steps = lineage
            .Zip(lineage.Select(project => project.Definition).Prepend(definition), (project, lead) => (Project: project, Lead: lead!))
            .ToList();
        var repeat = steps.FindIndex(step =>
            definition.Revision == step.Project.Definition?.Revision && Repeats(definition, step.Project, step.Lead, main)
        );
        if (repeat < 0)
        {
            return null;
        }

        var chain = steps.Take(repeat + 1).Reverse().Select(step => RelativePath.Shown(step.Project.Path)).Append(definition.Path);
        return new(
            ErrorId.Cycle,
            $"{definition.Place}: {definition.Url} pulls itself in ({string.Join(" -> ", chain)}), so the cycle is cut here. Remove one of these definitions."
        );
    }

    private static bool Repeats(Definition definition, Project project, Definition lead, Lazy<Checkout>? main)
    {
        if (
            lead is { Source: DefinitionKind.SvnProperty, FolderUrl: { } folderUrl }
            && definition.Scm == Scm.Svn
            && SvnUrl.PathBelow(definition.Url!, folderUrl) is { } rest
            && (rest.Length == 0 || rest == lead.Folder)
        )
        {
            return true;
        }

        var (url, branch, usual) =
            project.Definition is { } outer ? (outer.Url, outer.Branch, outer.Branch is null)
            : main?.Value is { } checkout
                ? (
                    checkout.Url,
                    checkout.Branch,
                    checkout.DefaultBranch is null || checkout.Branch is null || checkout.Branch == checkout.DefaultBranch
                )
            : default;
        return url is not null
            && RepositoryUrl.Identity(url) == RepositoryUrl.Identity(definition.Url!)
            && (definition.Scm == Scm.Svn || (definition.Branch is null ? usual : definition.Branch == branch));
    }
}

using Externals.Model;
using Externals.Platform;

namespace Externals.Sync;

/// <summary>Finds the definitions that must not be followed, whether they were read on disk or in a repository.</summary>
public static class DefinitionChecks
{
    /// <summary>The same definitions, each with its <see cref="Definition.Problem"/> if it has one.</summary>
    /// <param name="definitions">Those of one level.</param>
    /// <param name="main">
    /// Where the main project is from, when manifests are followed; without it only properties can form a cycle.
    /// </param>
    public static IReadOnlyList<Definition> Apply(IEnumerable<Definition> definitions, Lazy<Checkout>? main)
    {
        var firstAtPath = new Dictionary<string, Definition>(RelativePath.Comparer);
        var results = new List<Definition>();
        foreach (var definition in definitions)
        {
            var problem = PathProblem(definition) ?? definition.Problem ?? UrlProblem(definition) ?? DepthProblem(definition, main);
            if (problem is null)
            {
                var isFirst = firstAtPath.TryAdd(definition.Path, definition);
                problem = isFirst ? null : Duplicate(definition, firstAtPath[definition.Path]);
            }

            results.Add(problem is null ? definition : definition with { Problem = problem });
        }

        return results;
    }

    public static ExternalsException? PathProblem(Definition definition)
    {
        try
        {
            if (SafePath.Objection(definition.Target, OperatingSystem.IsWindows()) is { } objection)
            {
                throw SafePath.Refusal(RelativePath.Shown(definition.Target), objection);
            }

            if (!definition.Owner.IsRemote)
            {
                // Fails for a path that is not safe on this disk.
                SafePath.Resolve(definition.Owner.Folder, definition.OwnPath);
            }

            return null;
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            var problem = ExternalsException.From(error);
            return definition.Line is null ? problem : problem.About(definition.Place);
        }
    }

    public static ExternalsException Duplicate(Definition definition, Definition first) =>
        new(
            ErrorId.AlreadyDefined,
            $"{definition.Place}: this path is already taken by '{first.Path}' ({first.Place}). Remove one of the two."
        );

    private static ExternalsException? UrlProblem(Definition definition) => definition.Url is null ? definition.Unresolved() : null;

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

        if (definition.IsSubmodule || (main is null && definition.Source == DefinitionKind.Manifest))
        {
            return null;
        }

        // Each project above, with the definition in it that leads here.
        var leads = lineage.Select(project => project.Definition).OfType<Definition>().Prepend(definition);
        var steps = lineage.Zip(leads, (project, lead) => (Project: project, Lead: lead)).ToList();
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
            $"{definition.Place}: {definition.Url} pulls itself in ({string.Join(" -> ", chain)}), so it is not followed. "
                + "Remove one of these definitions."
        );
    }

    private static bool Repeats(Definition definition, Project project, Definition lead, Lazy<Checkout>? main)
    {
        if (
            lead is { IsProperty: true, FolderUrl: { } folderUrl }
            && definition.Scm == lead.Scm
            && UrlPaths.PathBelow(definition.RequireUrl(), folderUrl) is { } rest
            && (rest.Length == 0 || rest == lead.Folder)
        )
        {
            return true;
        }

        if (project.Definition is { } outer)
        {
            return Names(definition, outer.Url, outer.Branch, isDefaultBranch: outer.Branch is null);
        }

        if (main?.Value is not { } checkout)
        {
            return false;
        }

        var isOnDefaultBranch = checkout.DefaultBranch is null || checkout.Branch is null || checkout.Branch == checkout.DefaultBranch;
        return Names(definition, checkout.Url, checkout.Branch, isOnDefaultBranch);
    }

    private static bool Names(Definition definition, string? url, string? branch, bool isDefaultBranch)
    {
        if (url is null || RepositoryUrl.Identity(url) != RepositoryUrl.Identity(definition.RequireUrl()))
        {
            return false;
        }

        // Then the URL includes the branch.
        if (definition.Scm.FolderAddresses() is not null)
        {
            return true;
        }

        return definition.Branch is null ? isDefaultBranch : definition.Branch == branch;
    }
}

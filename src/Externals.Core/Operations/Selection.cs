using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Operations;

/// <summary>Which projects the caller means.</summary>
/// <param name="Root">The main project's folder, or its URL.</param>
/// <param name="Names">Null is everything.</param>
public sealed record Selection(string Root, IReadOnlyList<string>? Names = null)
{
    /// <summary>Null is everything. Where only groups choose, it is empty.</summary>
    public IReadOnlyList<string>? Names
    {
        get => field is null && Groups.Count > 0 ? [] : field;
        init;
    } = Names;

    /// <summary>The externals in these groups are chosen too.</summary>
    public IReadOnlyList<string> Groups { get; init; } = [];

    /// <summary>The names are paths of piped objects, and match nothing else.</summary>
    public bool IsExact { get; init; }

    public bool Recurse { get; init; }

    public bool SkipMain { get; init; }

    /// <summary>The user's folder, from which a name that matches nothing else may be a path.</summary>
    public string? Location { get; init; }

    /// <summary>Makes a matcher of a name with wildcards; null for a plain name.</summary>
    public Func<string, Predicate<string>?> Wildcard { get; init; } = _ => null;

    public bool IncludesMain => !SkipMain && (Names is null || Names.Any(IsMain));

    /// <summary>The definitions that the names mean, in their own order. A name that means none, or two, is reported.</summary>
    public IReadOnlyList<Definition> Pick(Reading reading, IReporter reporter)
    {
        if (Names is null)
        {
            reading.ReportProblems(reporter);
            return reading.Definitions;
        }

        var byPath = reading.Definitions.ToLookup(definition => definition.Path);
        var picked = new HashSet<Definition>(ReferenceEqualityComparer.Instance);
        var unmatched = new List<string>();
        var externalNames = Names.Where(name => !IsMain(name));
        foreach (var name in externalNames)
        {
            var path = RelativePath.Normalize(name);
            var isPath = IsExact || byPath.Contains(path);
            var wildcard = isPath ? null : Wildcard(path);
            var matches = isPath ? [.. byPath[path].Take(1)] : Match(reading.Definitions, name, wildcard);
            if (matches.Count > 1 && wildcard is null)
            {
                var both = string.Join(" and ", matches.Select(match => match.Path));
                reporter.Fail(new ExternalsException(ErrorId.AmbiguousName, $"'{name}' matches {both}. Give the whole path."), name);
                continue;
            }

            picked.UnionWith(matches);
            if (matches.Count == 0)
            {
                unmatched.Add(name);
            }
        }

        picked.UnionWith(reading.Definitions.Where(definition => Groups.Any(definition.IsInGroup)));
        var emptyGroups = Groups.Where(group => !picked.Any(definition => definition.IsInGroup(group))).ToList();
        if (unmatched.Count + emptyGroups.Count > 0 && reading.Problems.Count > 0)
        {
            // The name may well stand in what could not be read.
            reading.ReportProblems(reporter);
        }
        else
        {
            foreach (var name in unmatched)
            {
                var message = $"No external of '{Root}' matches '{name}'. Get-Externals lists them.";
                reporter.Fail(new ExternalsException(ErrorId.ExternalNotFound, message), name);
            }

            foreach (var group in emptyGroups)
            {
                var message = $"No external of '{Root}' is in the group '{group}'. Get-Externals gives the Groups of each.";
                reporter.Fail(new ExternalsException(ErrorId.ExternalNotFound, message), group);
            }
        }

        return [.. reading.Definitions.Where(picked.Contains)];
    }

    /// <summary>Typed inside an external, <c>.</c> is that external, although the root was found above it.</summary>
    public Selection WithDotAtLocation(Workspace workspace)
    {
        var below = Location is null ? "" : RelativePath.Between(Root, Location);
        if (Names is null || !Names.Any(IsMain) || below.Length == 0)
        {
            return this;
        }

        var defined = workspace.Sources.Read([workspace.Projects.Open(Root)], recurse: false).Definitions;
        var around = RelativePath
            .Ancestors(below)
            .Prepend(below)
            .SelectMany(folder => defined.Where(definition => RelativePath.Comparer.Equals(definition.Path, folder)))
            .FirstOrDefault();
        if (around is null)
        {
            return this;
        }

        return this with { Names = [.. Names.Select(name => IsMain(name) ? around.Path : name)] };
    }

    /// <summary>For commands that only concern definitions: the main project is passed over when piped, and an error when named.</summary>
    public Selection WithoutMain(IReporter reporter)
    {
        if (!IsExact && Names?.FirstOrDefault(IsMain) is { } name)
        {
            reporter.Fail(
                new ExternalsException(
                    ErrorId.ExternalNotFound,
                    $"'{name}' is the main project, which is no external. Name an external."
                ),
                name
            );
        }

        return this with
        {
            SkipMain = true,
        };
    }

    private static bool IsMain(string name) => name.Length > 0 && RelativePath.Normalize(name).Length == 0;

    private List<Definition> Match(IReadOnlyList<Definition> definitions, string name, Predicate<string>? wildcard)
    {
        var path = RelativePath.Normalize(name);
        Func<Definition, string?>[] keys =
        [
            definition => definition.Path,
            definition => RelativePath.LastSegment(definition.Path),
            definition => definition.Alias,
            definition => Addresses.NameOf(definition.Repository, definition.Scm),
        ];
        Predicate<string>[] tests =
        [
            text => text == path,
            text => text.Equals(path, StringComparison.OrdinalIgnoreCase),
            wildcard ?? (_ => false),
        ];
        var fromLocation = PathFromLocation(name);
        foreach (var key in keys)
        {
            foreach (var test in tests)
            {
                var matches = definitions.Where(definition => key(definition) is { Length: > 0 } text && test(text)).ToList();
                if (matches.Count > 0)
                {
                    return matches;
                }
            }
        }

        return [.. definitions.Where(definition => definition.Path == fromLocation)];
    }

    /// <summary>The path from the root that the name has when it is read from the user's folder.</summary>
    private string? PathFromLocation(string name)
    {
        if (Location is null || name.Length == 0 || name.Contains('\0'))
        {
            return null;
        }

        var fullPath = Path.GetFullPath(name.Replace('\\', '/'), Location);
        return RelativePath.Between(Root, fullPath).TrimEnd('/');
    }
}

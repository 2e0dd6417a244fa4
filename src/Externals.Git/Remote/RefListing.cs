namespace Externals.Git;

/// <summary>Where a repository's refs are.</summary>
/// <param name="Head">The ref that HEAD names; null if it names none that exists, or the server does not say.</param>
/// <param name="Refs">The id of each ref below <c>refs/</c>. An annotated tag has its own id, and not its commit's.</param>
internal sealed record RefListing(string? Head, IReadOnlyDictionary<string, string> Refs)
{
    /// <summary>Leaves out HEAD, and the second line that an annotated tag has.</summary>
    public static RefListing From(string? head, IEnumerable<(string Id, string Name)> lines)
    {
        var refs = lines
            .Where(line => line.Name.StartsWith("refs/", StringComparison.Ordinal))
            .Where(line => !line.Name.EndsWith("^{}", StringComparison.Ordinal))
            .DistinctBy(line => line.Name)
            .ToDictionary(line => line.Name, line => line.Id);
        return new RefListing(head is not null && refs.ContainsKey(head) ? head : null, refs);
    }

    /// <summary>From the output of <c>git ls-remote --symref</c>.</summary>
    public static RefListing Parse(string output)
    {
        const string Symbolic = "ref: ";
        var lines = output
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split('\t', 2))
            .ToLookup(fields => fields[0].StartsWith(Symbolic, StringComparison.Ordinal), fields => (Id: fields[0], Name: fields[^1]));
        var head = lines[true].Where(line => line.Name == "HEAD").Select(line => line.Id[Symbolic.Length..]).FirstOrDefault();
        return From(head, lines[false]);
    }

    /// <summary>What a clone takes.</summary>
    public RefListing BranchesAndTags() =>
        From(Head, Refs.Where(pair => IsBranchOrTag(pair.Key)).Select(pair => (pair.Value, pair.Key)));

    public bool IsSameAs(RefListing other) =>
        Head == other.Head && Refs.Count == other.Refs.Count && Refs.All(pair => other.Refs.GetValueOrDefault(pair.Key) == pair.Value);

    private static bool IsBranchOrTag(string name) =>
        name.StartsWith(GitState.Heads, StringComparison.Ordinal) || name.StartsWith(GitState.Tags, StringComparison.Ordinal);
}

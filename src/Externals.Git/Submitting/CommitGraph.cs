namespace Externals.Git;

/// <summary>Offline questions about ancestry. Ids that the checkout does not have are passed over.</summary>
internal sealed class CommitGraph(GitProgram git, string folder)
{
    /// <summary>Where the refs with these prefixes are.</summary>
    public List<string> Tips(params string[] prefixes) =>
        [.. git.Lines(folder, ["for-each-ref", "--format=%(objectname)", .. prefixes])];

    /// <summary>The commits that <paramref name="tips"/> lead to and <paramref name="others"/> do not, children first.</summary>
    public List<string> Between(IEnumerable<string> tips, IEnumerable<string> others) => Walk(tips, others, "--topo-order");

    /// <summary>The newest commits that both lead to.</summary>
    public List<string> Shared(string tip, IReadOnlyList<string> others)
    {
        if (others.Count == 0)
        {
            return [];
        }

        var lines = Walk([tip], others, "--boundary");
        return lines.Count == 0 ? [tip] : [.. lines.Where(line => line[0] == '-').Select(line => line[1..])];
    }

    private List<string> Walk(IEnumerable<string> tips, IEnumerable<string> others, string option)
    {
        var revisions = tips.Concat(others.Select(other => "^" + other)).Distinct();
        return [.. git.Lines(folder, ["rev-list", option, "--ignore-missing", "--stdin"], revisions)];
    }
}

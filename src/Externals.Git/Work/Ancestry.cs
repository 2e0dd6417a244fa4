namespace Externals.Git;

/// <summary>The part of a history that <c>git rev-list</c> selects, to ask many questions of with one run of git.</summary>
internal sealed class Ancestry
{
    private readonly Dictionary<string, string[]> parents;

    /// <param name="git">The program.</param>
    /// <param name="folder">The checkout.</param>
    /// <param name="revisions">With <c>^</c> in front for those whose history is left out. One that is not here is passed over.</param>
    /// <param name="without">Options that name more refs whose history is left out.</param>
    public Ancestry(GitProgram git, string folder, IEnumerable<string> revisions, string[] without)
    {
        string[] command = ["rev-list", "--parents", "--topo-order", "--ignore-missing", "--stdin", "--not", .. without, "--"];
        var lines = git.Lines(folder, command, revisions.Distinct()).Select(line => line.Split(' ')).ToList();
        Commits = [.. lines.Select(ids => ids[0])];
        parents = lines.ToDictionary(ids => ids[0], ids => ids[1..]);
    }

    /// <summary>Each before its parents.</summary>
    public IReadOnlyList<string> Commits { get; }

    /// <summary>The commits of the graph that these lead to, themselves included.</summary>
    public HashSet<string> Reach(params IEnumerable<string?> tips)
    {
        var reached = new HashSet<string>();
        var pending = new Stack<string>(tips.OfType<string>());
        while (pending.TryPop(out var commit))
        {
            if (parents.TryGetValue(commit, out var older) && reached.Add(commit))
            {
                Array.ForEach(older, pending.Push);
            }
        }

        return reached;
    }
}

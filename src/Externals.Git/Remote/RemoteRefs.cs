using Externals.Model;
using Externals.Providers;

namespace Externals.Git;

/// <summary>
/// Asks a checkout's remote where its refs are. In git's first protocol the server names them all unasked, which saves a round trip.
/// A remote that turns out to have very many, or not to speak that protocol, is from then on asked only for the kind that is wanted.
/// </summary>
internal sealed class RemoteRefs(GitProgram git, Wanted wanted, GitRemote remote)
{
    // About 60 KB, which takes a new connection more than the round trip that was saved.
    private const int Many = 1000;

    private const string SymbolicRef = "ref: ";

    private static readonly (string Prefix, string Option)[] Kinds = [(GitState.Heads, "--heads"), (GitState.Tags, "--tags")];

    // The server's answers, by the options that they were asked with.
    private readonly Dictionary<string, string[]> answers = [];

    private bool hasTriedShortcut;
    private RefListing? shortcutAnswer;

    /// <summary>Whether the remote is asked only for the kind of ref that is wanted.</summary>
    public bool IsNarrow => File.Exists(NarrowMark);

    private string NarrowMark => Path.Join(ScmFolder.Find(wanted.Folder, Scm.Git), "externals-narrow-listing");

    /// <summary>True if the server says so without git being started. False tells nothing.</summary>
    public bool IsStillAt(string branch, string commit) => ShortcutAnswer()?.Refs.GetValueOrDefault(GitState.Heads + branch) == commit;

    /// <inheritdoc cref="IsStillAt"/>
    public bool IsStillDefault(string branch) => ShortcutAnswer()?.Head == GitState.Heads + branch;

    /// <summary>
    /// By name; an annotated tag that a <c>*</c> matches is there as its commit too, with <c>^{}</c> behind the name.
    /// </summary>
    /// <param name="patterns">Whole names, or their beginning and a <c>*</c>.</param>
    public Dictionary<string, string> List(params string[] patterns) =>
        Listing(patterns)
            .Where(line => !line.StartsWith(SymbolicRef, StringComparison.Ordinal))
            .Select(line => line.Split('\t', 2))
            .Where(fields => patterns.Any(pattern => Matches(pattern, fields[1])))
            .DistinctBy(fields => fields[1])
            .ToDictionary(fields => fields[1], fields => fields[0]);

    public bool HasTag(string name) => TagCommit(name) is not null;

    /// <summary>Null if the remote has no such tag.</summary>
    public string? TagCommit(string name)
    {
        var refs = List(GitState.Tags + name, GitState.Tags + name + "^{}");
        return refs.GetValueOrDefault(GitState.Tags + name + "^{}") ?? refs.GetValueOrDefault(GitState.Tags + name);
    }

    /// <summary>The branch that the remote's HEAD names; null if it names none, or the remote does not say.</summary>
    public string? HeadBranch()
    {
        const string Start = SymbolicRef + GitState.Heads;
        const string End = "\tHEAD";
        var line = Array.Find(
            Listing(["HEAD"]),
            line => line.StartsWith(Start, StringComparison.Ordinal) && line.EndsWith(End, StringComparison.Ordinal)
        );
        return line?[Start.Length..^End.Length];
    }

    private static bool Matches(string pattern, string name) =>
        pattern.EndsWith('*') ? name.StartsWith(pattern[..^1], StringComparison.Ordinal) : name == pattern;

    /// <summary>Null once git has listed the refs, since its answer is the one that counts.</summary>
    private RefListing? ShortcutAnswer()
    {
        if (answers.Count > 0)
        {
            return null;
        }

        if (!hasTriedShortcut)
        {
            hasTriedShortcut = true;
            shortcutAnswer = AskShortcut();
        }

        return shortcutAnswer;
    }

    private RefListing? AskShortcut()
    {
        var hasOwnSettings = GitOptions.Split("fetch", wanted, OptionUse.Update, git.Run).Global.Count > 0;
        if (hasOwnSettings || !HttpShortcut.MayServe(remote.Url))
        {
            return null;
        }

        var listing = HttpShortcut.Of(git).List(remote.Url, wanted.Folder, remote.Name, onlyBranches: IsNarrow);
        if (listing?.Refs.Count > Many)
        {
            Mark();
        }

        return listing;
    }

    private string[] Listing(string[] patterns)
    {
        var all = answers.GetValueOrDefault("") ?? (IsNarrow ? null : ListAll());
        return all ?? ListKindsOf(patterns);
    }

    /// <summary>Null if git fails for a reason that may be the protocol.</summary>
    private string[]? ListAll()
    {
        try
        {
            var lines = Ask(["-c", "protocol.version=0"], []);
            if (lines.Length > Many)
            {
                Mark();
            }

            return lines;
        }
        catch (ExternalsException error) when (error.Id is ErrorId.ScmFailed or ErrorId.ConnectionDropped)
        {
            return null;
        }
    }

    // git applies a pattern only after the server has sent everything; these options alone reach the server.
    private string[] ListKindsOf(string[] patterns)
    {
        var kinds = patterns.Select(pattern => Array.Find(Kinds, kind => Matches(kind.Prefix + "*", pattern)).Option).ToList();
        var lines = Ask([], kinds.Contains(null!) ? [] : kinds.Distinct());
        Mark();
        return lines;
    }

    private string[] Ask(string[] settings, IEnumerable<string> options)
    {
        var question = string.Join(' ', options);
        if (!answers.TryGetValue(question, out var lines))
        {
            var own = GitOptions.Split("fetch", wanted, OptionUse.Update, git.Run).Global;
            string[] arguments = [.. settings, .. own, "ls-remote", "--symref", .. options, "--", remote.Name];
            lines = git.Remote(remote.Url, wanted.Folder, arguments).Split('\n', StringSplitOptions.RemoveEmptyEntries);
            answers[question] = lines;
        }

        return lines;
    }

    private void Mark()
    {
        try
        {
            File.WriteAllBytes(NarrowMark, []);
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            // A checkout that cannot be written to gets the same answers, more slowly.
        }
    }
}

namespace Externals.Git;

/// <summary>One line of the index.</summary>
/// <param name="Tag">The letter of <c>git ls-files -v</c>.</param>
/// <param name="Mode">Such as 100644.</param>
/// <param name="Id">Of the blob, or of a submodule's commit.</param>
/// <param name="Path">Relative to the checkout.</param>
internal sealed record IndexEntry(char Tag, string Mode, string Id, string Path)
{
    public const string SubmoduleMode = "160000";

    public bool IsSubmodule => Mode == SubmoduleMode;

    public bool IsConflicted => Tag is 'M' or 'm';

    public bool SkipsWorktree => Tag is 'S' or 's';

    public bool IsAssumedUnchanged => char.IsLower(Tag);
}

/// <summary>Asks the git program about the files of a checkout.</summary>
internal sealed class GitFiles(GitProgram git, string folder)
{
    private const string ReadOnly = "--no-optional-locks";

    // Each of these lets git skip looking at a file.
    private static readonly string[] WithoutShortcuts =
    [
        "-c",
        "core.fsmonitor=",
        "-c",
        "core.untrackedCache=false",
        "-c",
        "core.checkStat=default",
        "-c",
        "core.trustCtime=true",
    ];

    /// <summary>What <c>git status</c> lists.</summary>
    public List<FileChange> Changes(bool showsUntracked)
    {
        var mayWriteIndex = !git.Run.Reporter.IsRehearsal && IndexTime.IsWorthRefreshing(folder);
        return Status(mayWriteIndex ? [] : [ReadOnly], $"--untracked-files={(showsUntracked ? "all" : "no")}");
    }

    /// <summary>The same, whatever the settings hide. What is changed inside a submodule is left to a look at that.</summary>
    public List<FileChange> AllChanges() =>
        Status([.. WithoutShortcuts, ReadOnly], "--untracked-files=all", "--ignore-submodules=dirty");

    public List<IndexEntry> Index(params string[] paths) =>
        [
            .. from line in git.Fields(folder, ["--literal-pathspecs", "ls-files", "-v", "--stage", "-z", "--", .. paths])
            let halves = line.Split('\t', 2)
            let fields = halves[0].Split(' ')
            select new IndexEntry(line[0], fields[1], fields[2], halves[1]),
        ];

    /// <summary>The entries that git was told to overlook, and whose files differ from them.</summary>
    public List<IndexEntry> OverlookedChanges(IEnumerable<IndexEntry> index) =>
        [.. index.Where(entry => (entry.SkipsWorktree || entry.IsAssumedUnchanged) && !entry.IsSubmodule).Where(Differs)];

    /// <summary>Files, and folders that a pattern ignores whole.</summary>
    public List<string> Ignored() =>
        [
            .. git.Fields(folder, ReadOnly, "status", "--porcelain", "-z", "--no-renames", "-uall", "--ignored=matching")
                .Where(entry => entry.StartsWith("!! ", StringComparison.Ordinal))
                .Select(entry => entry[3..].TrimEnd('/')),
        ];

    /// <summary>The same, with those of every submodule that is checked out.</summary>
    public List<string> IgnoredWithSubmodules()
    {
        var ignored = Ignored();
        foreach (var submodule in Index().Where(entry => entry.IsSubmodule).Select(entry => entry.Path).Distinct())
        {
            var inner = Path.Join(folder, submodule);
            if (Path.Exists(Path.Join(inner, ".git")))
            {
                ignored.AddRange(new GitFiles(git, inner).IgnoredWithSubmodules().Select(path => $"{submodule}/{path}"));
            }
        }

        return ignored;
    }

    /// <summary>Ignored or not. A folder with no tracked file in it stands for all that it holds.</summary>
    public List<string> Untracked() =>
        [.. git.Fields(folder, "ls-files", "--others", "--directory", "--no-empty-directory", "-z").Select(path => path.TrimEnd('/'))];

    public string[] Conflicted() => git.Fields(folder, "diff-files", "--name-only", "--diff-filter=U", "-z");

    private static ChangeKind KindOf(string code) =>
        code switch
        {
            "??" => ChangeKind.Untracked,
            "AA" or "DD" or ['U', _] or [_, 'U'] => ChangeKind.Conflicted,
            ['R', _] or [_, 'R'] => ChangeKind.Renamed,
            ['A' or 'C', _] or [_, 'A'] => ChangeKind.Added,
            ['D', _] or [_, 'D'] => ChangeKind.Deleted,
            _ => ChangeKind.Modified,
        };

    private bool Differs(IndexEntry entry)
    {
        var file = new FileInfo(Path.Join(folder, entry.Path));
        if (file.LinkTarget is { } target)
        {
            return git.Local(folder, "cat-file", "blob", entry.Id) != target.Replace(Path.DirectorySeparatorChar, '/');
        }

        if (!file.Exists)
        {
            return false;
        }

        var converted = git.Local(folder, "hash-object", "--", entry.Path);
        if (converted == entry.Id)
        {
            return false;
        }

        // core.autocrlf leaves a file alone that was committed with CRLF, but hash-object does not know that it was.
        return git.Local(folder, "hash-object", "--no-filters", "--", entry.Path) != entry.Id;
    }

    private List<FileChange> Status(string[] settings, params string[] options)
    {
        var fields = git.Fields(folder, [.. settings, "status", "--porcelain", "-z", .. options]);
        var changes = new List<FileChange>();
        for (var at = 0; at < fields.Length; at++)
        {
            var code = fields[at][..2];
            changes.Add(new FileChange(fields[at][3..].TrimEnd('/'), KindOf(code)));

            // The old name of a rename or copy follows as a field of its own.
            if (code.AsSpan().ContainsAny('R', 'C'))
            {
                at++;
            }
        }

        return changes;
    }
}

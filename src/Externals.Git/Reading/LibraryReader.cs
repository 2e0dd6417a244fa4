using LibGit2Sharp;

namespace Externals.Git;

internal sealed class LibraryReader(GitProgram git, string folder, Repository repository) : IGitReader
{
    private List<(string Key, string Value)>? settings;

    public string Folder => folder;

    public IEnumerable<(string Key, string Value)> Settings() => settings ??= ReadSettings();

    public string? Commit(string revision) => repository.Lookup(revision)?.Peel<Commit>().Sha;

    public string? Target(string symbolicRef) => (repository.Refs[symbolicRef] as SymbolicReference)?.TargetIdentifier;

    public (int Ahead, int Behind) Distance(string commit, string other) =>
        repository.ObjectDatabase.CalculateHistoryDivergence(repository.Lookup<Commit>(commit), repository.Lookup<Commit>(other))
            is { AheadBy: { } ahead, BehindBy: { } behind }
            ? (ahead, behind)
            : throw new LibGit2SharpException("The commits have no common ancestor.");

    /// <summary>
    /// The library reads ignore patterns in its own way, so a file that it takes for ignored counts as a doubt here.
    /// With none of those, the patterns make no difference.
    /// </summary>
    public bool IsSurelyClean()
    {
        if (!PlainCheckout.Is(repository.Info.Path, Settings().Select(setting => setting.Key), git))
        {
            return false;
        }

        if (HasReplacements() || MayBeOverridden() || !LibrarySettings.AgreeWith(git))
        {
            return false;
        }

        var options = new StatusOptions
        {
            IncludeIgnored = true,
            RecurseIgnoredDirs = false,
            RecurseUntrackedDirs = false,
            DetectRenamesInIndex = false,
        };
        return !repository.RetrieveStatus(options).Any();
    }

    /// <summary>The library knows nothing of <c>git replace</c>.</summary>
    private bool HasReplacements()
    {
        var common = CommonFolder.Of(repository.Info.Path);
        var packed = Path.Join(common, "packed-refs");
        return Directory.Exists(Path.Join(common, "refs", "replace"))
            || (File.Exists(packed) && File.ReadAllBytes(packed).AsSpan().IndexOf(" refs/replace/"u8) >= 0);
    }

    /// <summary>A setting from the environment outranks the checkout's own, and the library does not see it.</summary>
    private bool MayBeOverridden() =>
        Settings()
            .Where(own => own.Key is "core.filemode" or "core.autocrlf" or "core.symlinks" or "core.ignorecase")
            .Any(own => git.UserSettings.Settings[own.Key] is { } other && other.Value != own.Value);

    // For a linked worktree the library looks for the settings in the wrong folder. It reads the user's too, unless given other files
    // for those.
    private List<(string Key, string Value)> ReadSettings()
    {
        var state = repository.Info.Path;
        var nothing = Path.Join(state, "externals-no-such-file");
        using var file = Configuration.BuildFrom(Path.Join(CommonFolder.Of(state), "config"), nothing, nothing, nothing);
        var own = file.Where(entry => entry.Level == ConfigurationLevel.Local).Select(entry => (entry.Key, entry.Value)).ToList();
        var leadsToOtherFiles = own.Exists(setting =>
            setting.Key.StartsWith("include", StringComparison.Ordinal) || setting.Key == "extensions.worktreeconfig"
        );
        return leadsToOtherFiles ? throw new LibGit2SharpException("The settings go on in other files.") : own;
    }
}

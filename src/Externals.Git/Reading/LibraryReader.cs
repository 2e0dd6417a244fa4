using LibGit2Sharp;

namespace Externals.Git;

internal sealed class LibraryReader(Repository repository) : IGitReader
{
    // For a linked worktree the library looks for the settings in the wrong folder. It reads the user's too, unless given other files for those.
    public IEnumerable<(string Key, string Value)> Settings()
    {
        var folder = repository.Info.Path;
        var (own, nothing) = (Path.Join(CommonFolder.Of(folder), "config"), Path.Join(folder, "externals-no-such-file"));
        using var settings = Configuration.BuildFrom(own, nothing, nothing, nothing);
        return [.. settings.Where(entry => entry.Level == ConfigurationLevel.Local).Select(entry => (entry.Key, entry.Value))];
    }

    public string? Commit(string revision) => repository.Lookup(revision)?.Peel<Commit>().Sha;

    public string? Target(string symbolicRef) => (repository.Refs[symbolicRef] as SymbolicReference)?.TargetIdentifier;

    public (int Ahead, int Behind) Distance(string commit, string other) =>
        repository.ObjectDatabase.CalculateHistoryDivergence(repository.Lookup<Commit>(commit), repository.Lookup<Commit>(other))
            is { AheadBy: { } ahead, BehindBy: { } behind }
            ? (ahead, behind)
            : throw new LibGit2SharpException("The commits have no common ancestor.");

    // The library knows neither sparse checkouts nor filters, and takes both for changes; so any change is git's to confirm.
    public bool IsSurelyClean() =>
        !repository
            .RetrieveStatus(
                new StatusOptions
                {
                    IncludeIgnored = false,
                    RecurseUntrackedDirs = false,
                    DetectRenamesInIndex = false,
                }
            )
            .Any();
}

using Externals.Manifests;
using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Git;

/// <summary>One submodule, as its parent's index, <c>.gitmodules</c> and settings describe it.</summary>
/// <param name="Parent">The folder of the checkout that has it.</param>
/// <param name="Name">Its name in <c>.gitmodules</c>.</param>
/// <param name="Path">Relative to the parent.</param>
/// <param name="Commit">The one that the parent records.</param>
/// <param name="Url">From <c>.gitmodules</c>, resolved; empty if that gives none.</param>
internal sealed record SubmoduleEntry(string Parent, string Name, string Path, string Commit, string Url)
{
    /// <summary>The address in the parent's settings, where the user may have put another; null if it is not initialised.</summary>
    public string? ConfiguredUrl { get; private init; }

    /// <summary>Whether <c>.gitmodules</c> advises fetching no history.</summary>
    public bool IsShallow { get; private init; }

    public string Folder => RelativePath.Under(Parent, Path);

    public bool IsCheckedOut => ScmFolder.Find(Folder, Scm.Git) is not null;

    /// <summary>Whether the parent's settings, or its <c>.git/modules</c>, know it.</summary>
    public bool IsInitialised => ConfiguredUrl is not null || History.IsOf(Folder);

    public SubmoduleHistory History => SubmoduleHistory.Of(Parent, Name);

    /// <summary>The submodules that are wanted: not those with <c>update = none</c>, nor those that the user has turned off.</summary>
    public static List<SubmoduleEntry> Read(GitProgram git, Wanted parent)
    {
        var file = System.IO.Path.Join(parent.Folder, GitModulesFile.FileName);
        if (TextFile.Read(file) is not { } document)
        {
            return [];
        }

        var gitlinks = ActiveGitlinks(git, parent.Folder, out var settings);
        var state = git.Read(parent.Folder, reader => GitState.Read(reader, parent.Url));
        var entries = new List<SubmoduleEntry>();
        foreach (var section in new GitModulesFile(document, file).Sections())
        {
            var path = RelativePath.Normalize(section["path"] ?? "");
            string? Setting(string key) => settings[$"submodule.{section.Name}.{key}"].LastOrDefault();
            if (!gitlinks.Remove(path, out var gitlink) || (Setting("update") ?? section["update"]) == "none")
            {
                continue;
            }

            var url = Resolve(section["url"] ?? "", Setting("url"), parent, state);
            var entry = new SubmoduleEntry(parent.Folder, section.Name, path, gitlink.Commit, url)
            {
                ConfiguredUrl = Setting("url"),
                IsShallow = IsTrue(section["shallow"]),
            };
            var isActive = Setting("active") is { } active ? IsTrue(active) || active.Length == 0 : gitlink.MatchesActive;
            var wasDeinitialised = entry is { ConfiguredUrl: null, IsCheckedOut: false, History.Exists: true };
            if (isActive && !wasDeinitialised && !IsExternal(parent, path))
            {
                entries.Add(entry);
            }
        }

        return entries;
    }

    /// <summary>Whether a manifest has an external at the path of a submodule. The external then decides what is there.</summary>
    public static bool IsExternal(Wanted parent, string path)
    {
        try
        {
            return parent.Inner.Contains(path, RelativePath.Comparer) || Manifest.Load(parent.Folder)?.Find(path) is not null;
        }
        catch (ExternalsException)
        {
            // A manifest that cannot be read is reported where its externals are.
            return false;
        }
    }

    /// <summary>What it was last given. The record lies with its history, also while its files are away.</summary>
    public FollowedDefinition? Followed() => FollowedDefinition.ReadFrom(ScmFolder.Find(Folder, Scm.Git) ?? History.GitFolder);

    /// <summary>Fails if following it would lead out of the parent, or out of its <c>.git/modules</c>.</summary>
    public void EnsureSafe()
    {
        if (SafePath.Objection(Path, OperatingSystem.IsWindows()) is { } objection)
        {
            throw SafePath.Refusal(Path, objection);
        }

        if (SafePath.Resolve(Parent, Path) != Folder)
        {
            throw SafePath.Refusal(Path, "passes through a symbolic link");
        }

        if (SafePath.Objection(RelativePath.Normalize(Name), OperatingSystem.IsWindows()) is { } flaw)
        {
            throw new ExternalsException(ErrorId.UnsafeValue, $"Its name, '{Name}', {flaw}. Correct it in {GitModulesFile.FileName}.");
        }
    }

    /// <summary>
    /// A relative address starts from the parent's. A main project's branch may have come to follow a fork, which changes nothing.
    /// </summary>
    private static string Resolve(string url, string? configured, Wanted parent, GitState state)
    {
        if (!url.StartsWith("./", StringComparison.Ordinal) && !url.StartsWith("../", StringComparison.Ordinal))
        {
            return url;
        }

        var candidates = parent.Url is null ? state.Remotes.Select(remote => RepositoryUrl.Combine(remote.Url, url)) : [];
        return candidates.FirstOrDefault(candidate => candidate == configured)
            ?? RepositoryUrl.Combine(state.Remote?.Url ?? parent.Folder, url);
    }

    private static bool IsTrue(string? value) => value?.ToLowerInvariant() is "true" or "yes" or "on" or "1";

    /// <summary>By path. One that is in conflict, or outside a sparse checkout, is left out.</summary>
    private static Dictionary<string, (string Commit, bool MatchesActive)> ActiveGitlinks(
        GitProgram git,
        string folder,
        out ILookup<string, string> settings
    )
    {
        settings = git.Fields(folder, "config", "--list", "-z")
            .Select(entry => entry.Split('\n', 2))
            .ToLookup(parts => parts[0], parts => parts.ElementAtOrDefault(1) ?? "");
        string[] pathspecs = [.. settings["submodule.active"]];
        var matching = pathspecs.Length == 0 ? null : git.Fields(folder, ["ls-files", "-z", "--", .. pathspecs]).ToHashSet();
        return new GitFiles(git, folder)
            .Index()
            .Where(entry => entry is { IsSubmodule: true, IsConflicted: false, SkipsWorktree: false })
            .ToDictionary(entry => entry.Path, entry => (entry.Id, matching?.Contains(entry.Path) ?? true));
    }
}

namespace Externals.Git;

/// <summary>The settings that apply outside any repository, and from them those by which git would reach a server.</summary>
internal sealed class UserSettings
{
    private const string FileOrigin = "file:";

    private static readonly string[] ConnectionSections = ["url", "http", "credential", "protocol", "remote", "ssh", "includeif"];

    private readonly GitProgram git;
    private readonly Lazy<List<GitSetting>?> conditional;
    private readonly Lazy<List<GitSetting>?> ofTemplate;

    public UserSettings(GitProgram git)
    {
        this.git = git;
        var entries = git.Fields(null, "config", "--list", "--show-origin", "-z")
            .Chunk(2)
            .Select(pair => (Origin: pair[0], Setting: GitSetting.Parse(pair[1])))
            .ToList();
        Settings = new GitSettings([.. entries.Select(entry => entry.Setting)]);
        var includes = entries.Where(entry => entry.Setting.Section == "includeif");
        conditional = new(() => SettingsIn([.. includes.Select(entry => IncludedFile(entry.Origin, entry.Setting.Value))]));
        ofTemplate = new(ReadTemplate);
    }

    public GitSettings Settings { get; }

    private bool ConnectionDependsOnFolder => conditional.Value?.Exists(AffectsConnection) ?? true;

    /// <summary>Whether a new clone may get such a setting from a conditional include or from the template.</summary>
    public bool MayGiveClone(Predicate<GitSetting> isMeant) =>
        (conditional.Value?.Exists(isMeant) ?? true) || (ofTemplate.Value?.Exists(isMeant) ?? true);

    /// <summary>All that decides how git reaches a server from a folder; null if that cannot be told.</summary>
    /// <param name="git">The program.</param>
    /// <param name="folder">A repository; null for one that is still to be cloned.</param>
    public static GitSettings? ForConnection(GitProgram git, string? folder)
    {
        try
        {
            return folder is null ? git.UserSettings.ForClone() : git.UserSettings.ForRepository(git, folder);
        }
        catch (ExternalsException)
        {
            // The request itself will tell what is wrong.
            return null;
        }
    }

    private static bool AffectsConnection(GitSetting setting) =>
        ConnectionSections.Contains(setting.Section) || setting.Key == "core.sshcommand";

    /// <summary>Null if only git can tell which file is meant.</summary>
    private static string? IncludedFile(string origin, string path)
    {
        if (path.StartsWith('~') || Path.IsPathRooted(path))
        {
            return path;
        }

        var isBesideOrigin = !path.StartsWith('%') && origin.StartsWith(FileOrigin, StringComparison.Ordinal);
        return isBesideOrigin ? Path.Join(Path.GetDirectoryName(origin[FileOrigin.Length..]), path) : null;
    }

    private GitSettings? ForClone() => MayGiveClone(AffectsConnection) ? null : Settings;

    private GitSettings ForRepository(GitProgram program, string folder)
    {
        var own = program.Read(folder, reader => reader.Settings().Select(pair => new GitSetting(pair.Key, pair.Value)).ToList());

        // Settings from the environment outrank the repository's, so where both have a say git must put them in order.
        var sharesSection = own.Where(AffectsConnection).Any(setting => Settings.In(setting.Section).Any(AffectsConnection));
        var all = ConnectionDependsOnFolder || sharesSection
            ? program.Fields(folder, "config", "--list", "-z").Select(GitSetting.Parse)
            : Settings.All.Concat(own);
        return new GitSettings([.. all.Select(setting => setting with { IsOwn = own.Contains(setting) })]);
    }

    private List<GitSetting>? ReadTemplate()
    {
        var template = Environment.GetEnvironmentVariable("GIT_TEMPLATE_DIR") ?? Settings["init.templatedir"]?.Value;
        return string.IsNullOrEmpty(template) ? [] : SettingsIn([IncludedFile(origin: "", Path.Join(template, "config"))]);
    }

    /// <summary>What the files set, with the files that they include. Null if one of them is not known.</summary>
    private List<GitSetting>? SettingsIn(List<string?> files)
    {
        if (files.Contains(null))
        {
            return null;
        }

        if (files.Count == 0)
        {
            return [];
        }

        var includes = files.SelectMany(file => new[] { "-c", $"include.path={file}" });
        var withFiles = git.Fields(null, [.. includes, "config", "--list", "-z"]).Select(GitSetting.Parse);
        return [.. withFiles.Skip(Settings.All.Count).Where(setting => setting.Section != "include")];
    }
}

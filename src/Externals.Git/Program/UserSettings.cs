namespace Externals.Git;

/// <summary>The settings that apply outside any repository, and from them those by which git would reach a server.</summary>
internal sealed class UserSettings
{
    private const string FileOrigin = "file:";

    private static readonly string[] ConnectionSections = ["url", "http", "credential", "protocol", "remote", "ssh", "includeif"];

    private readonly GitProgram git;
    private readonly Lazy<bool> connectionDependsOnFolder;

    public UserSettings(GitProgram git)
    {
        this.git = git;
        var entries = git.Fields(null, "config", "--list", "--show-origin", "-z")
            .Chunk(2)
            .Select(pair => (Origin: pair[0], Setting: GitSetting.Parse(pair[1])))
            .ToList();
        Settings = new GitSettings([.. entries.Select(entry => entry.Setting)]);
        var conditional = entries.Where(entry => entry.Setting.Section == "includeif");
        connectionDependsOnFolder = new(() => conditional.Any(entry => MayAffectConnection(entry.Origin, entry.Setting.Value)));
    }

    public GitSettings Settings { get; }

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

    private GitSettings? ForClone() => connectionDependsOnFolder.Value ? null : Settings;

    private GitSettings ForRepository(GitProgram program, string folder)
    {
        var own = program.Read(folder, reader => reader.Settings().Select(pair => new GitSetting(pair.Key, pair.Value)).ToList());

        // Settings from the environment outrank the repository's, so where both have a say git must put them in order.
        var sharesSection = own.Where(AffectsConnection).Any(setting => Settings.In(setting.Section).Any(AffectsConnection));
        var all = connectionDependsOnFolder.Value || sharesSection
            ? program.Fields(folder, "config", "--list", "-z").Select(GitSetting.Parse)
            : Settings.All.Concat(own);
        return new GitSettings([.. all.Select(setting => setting with { IsOwn = own.Contains(setting) })]);
    }

    /// <summary>Most conditional files only set an email address.</summary>
    private bool MayAffectConnection(string origin, string path)
    {
        var isRelative = !path.StartsWith('~') && !Path.IsPathRooted(path);
        if (path.StartsWith('%') || (isRelative && !origin.StartsWith(FileOrigin, StringComparison.Ordinal)))
        {
            return true;
        }

        var file = isRelative ? Path.Join(Path.GetDirectoryName(origin[FileOrigin.Length..]), path) : path;
        var withFile = git.Fields(null, "-c", $"include.path={file}", "config", "--list", "-z").Select(GitSetting.Parse);
        return withFile.Count(AffectsConnection) != Settings.All.Count(AffectsConnection);
    }
}

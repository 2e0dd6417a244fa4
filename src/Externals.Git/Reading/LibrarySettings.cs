using LibGit2Sharp;

namespace Externals.Git;

/// <summary>
/// The user's settings as libgit2 finds them. It heeds none of git's variables, so it may read other files than git does.
/// </summary>
internal sealed class LibrarySettings
{
    private static readonly string[] AboutComparing =
    [
        "core.attributesfile",
        "core.autocrlf",
        "core.eol",
        "core.filemode",
        "core.ignorecase",
        "core.symlinks",
        "core.trustctime",
    ];

    private readonly bool agrees;

    private LibrarySettings(GitSettings ofGit)
    {
        using var ofLibrary = Configuration.BuildFrom(repositoryConfigurationFileLocation: null);
        agrees = AboutComparing.All(key => ofLibrary.Get<string>(key)?.Value == ofGit[key]?.Value);
    }

    /// <summary>Whether both would compare files by the same settings.</summary>
    public static bool AgreeWith(GitProgram git) => git.Run.Shared(() => new LibrarySettings(git.UserSettings.Settings)).agrees;
}

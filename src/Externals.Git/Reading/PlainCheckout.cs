using Externals.Platform;

namespace Externals.Git;

/// <summary>
/// Tells the checkouts in which libgit2 compares files exactly as git does: small ones that use none of git's special features.
/// </summary>
internal static class PlainCheckout
{
    // Some 2,000 files. With more, git is faster than the library although it has to be started.
    private const int LargestIndex = 200_000;

    private static readonly HashSet<string> HarmlessCoreSettings =
    [
        "core.askpass",
        "core.autocrlf",
        "core.bare",
        "core.commentchar",
        "core.compression",
        "core.editor",
        "core.excludesfile",
        "core.filemode",
        "core.fscache",
        "core.hookspath",
        "core.ignorecase",
        "core.logallrefupdates",
        "core.longpaths",
        "core.pager",
        "core.precomposeunicode",
        "core.preloadindex",
        "core.quotepath",
        "core.repositoryformatversion",
        "core.safecrlf",
        "core.sshcommand",
        "core.symlinks",
        "core.whitespace",
    ];

    /// <param name="gitFolder">The checkout's <c>.git</c>.</param>
    /// <param name="ownSettings">The names of its settings.</param>
    /// <param name="git">For the user's settings.</param>
    public static bool Is(string gitFolder, IEnumerable<string> ownSettings, GitProgram git)
    {
        if (!ownSettings.All(IsHarmless) || !HasPlainIndex(gitFolder) || HasAttributesFile(gitFolder))
        {
            return false;
        }

        var userSettings = git.UserSettings.Settings.Keys;
        return userSettings.All(IsHarmless) && !HasAttributesForFilters(userSettings);
    }

    // What a conditional include sets depends on the checkout.
    private static bool IsHarmless(string setting) =>
        setting.Split('.')[0] switch
        {
            "core" => HarmlessCoreSettings.Contains(setting),
            "includeif" or "extensions" or "attr" => false,
            _ => true,
        };

    /// <summary>
    /// Version 2 has no sparse or intended entries, and spells out each path. A chance match only means that git is asked.
    /// </summary>
    private static bool HasPlainIndex(string gitFolder)
    {
        var file = new FileInfo(Path.Join(gitFolder, "index"));
        if (!file.Exists || file.Length > LargestIndex)
        {
            return false;
        }

        var index = SharedFile.ReadAllBytes(file.FullName).AsSpan();
        ReadOnlySpan<byte> submoduleMode = [0x00, 0x00, 0xE0, 0x00];
        return index.StartsWith("DIRC\0\0\0\u0002"u8) && index.IndexOf(".gitattributes"u8) < 0 && index.IndexOf(submoduleMode) < 0;
    }

    private static bool HasAttributesFile(string gitFolder)
    {
        var home = Environment.GetEnvironmentVariable("HOME") ?? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var chosen = Environment.GetEnvironmentVariable("XDG_CONFIG_HOME");
        var userFolder = chosen is { Length: > 0 } ? chosen : Path.Join(home, ".config");
        return File.Exists(Path.Join(CommonFolder.Of(gitFolder), "info", "attributes"))
            || File.Exists(Path.Join(userFolder, "git", "attributes"));
    }

    // The machine's own attributes can only change a comparison through a filter, which the library does not run.
    private static bool HasAttributesForFilters(IEnumerable<string> settings) =>
        settings.Any(setting => setting.StartsWith("filter.", StringComparison.Ordinal) && setting.Split('.')[1] != "lfs");
}

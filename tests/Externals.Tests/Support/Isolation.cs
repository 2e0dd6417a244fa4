using System.Runtime.CompilerServices;
using Externals.Platform;
using LibGit2Sharp;

namespace Externals.Tests.Support;

/// <summary>Gives the whole test process a home of its own, so that the developer's git and Subversion settings neither matter nor change.</summary>
internal static class Isolation
{
    private const string GitConfiguration = """
        [user]
            name = Tester
            email = tester@example.test
        [init]
            defaultBranch = main
        [gc]
            auto = 0
        [maintenance]
            auto = false

        """;

    [ModuleInitializer]
    internal static void Apply()
    {
        var home = new ScratchFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => home.Dispose();
        File.WriteAllText(home[".gitconfig"], GitConfiguration);

        foreach (var name in Environment.GetEnvironmentVariables().Keys.Cast<string>().Where(IsScmSetting))
        {
            Environment.SetEnvironmentVariable(name, null);
        }

        Environment.SetEnvironmentVariable("HOME", home.Path);
        Environment.SetEnvironmentVariable("APPDATA", home.Path);
        Environment.SetEnvironmentVariable("XDG_CONFIG_HOME", home[".config"]);
        Environment.SetEnvironmentVariable("GIT_CONFIG_GLOBAL", home[".gitconfig"]);
        Environment.SetEnvironmentVariable("GIT_CONFIG_NOSYSTEM", "1");
        Environment.SetEnvironmentVariable("LC_ALL", OperatingSystem.IsMacOS() ? "en_US.UTF-8" : "C.UTF-8");

        // libgit2 reads none of those variables.
        GlobalSettings.SetConfigSearchPaths(ConfigurationLevel.Global, home.Path);
        GlobalSettings.SetConfigSearchPaths(ConfigurationLevel.Xdg, home[".config"]);
        GlobalSettings.SetConfigSearchPaths(ConfigurationLevel.System, home[".config"]);
    }

    private static bool IsScmSetting(string name) =>
        name.StartsWith("GIT_", StringComparison.Ordinal)
        || name.StartsWith("SVN_", StringComparison.Ordinal)
        || name == "SSH_ASKPASS";
}

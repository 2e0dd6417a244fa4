using System.Globalization;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Git;

/// <summary>
/// The settings without which git fails on Windows' disks. They do no harm elsewhere, so every platform has them. They travel in the
/// environment of one command, and are written nowhere.
/// </summary>
internal static class WindowsSettings
{
    private const string CountVariable = "GIT_CONFIG_COUNT";

    /// <param name="variables">The environment of a git command.</param>
    /// <param name="folder">Where that command runs.</param>
    public static void AddTo(Dictionary<string, string?> variables, string? folder)
    {
        // Without this git.exe skips what lies past 260 characters, with a warning and the exit code of success.
        Add(variables, "core.longpaths", "true");

        // On exFAT, and on a share that reports another owner, git distrusts even the clone that it has just made. The user cannot
        // vouch for its hidden name, and git may know a mapped drive by another path than we do.
        if (folder is not null && (Staging.IsBuilding(folder) || ScratchFolder.Holds(folder)))
        {
            Add(variables, "safe.directory", "*");
        }
    }

    /// <summary>Goes after the settings that the environment has already.</summary>
    private static void Add(Dictionary<string, string?> variables, string key, string value)
    {
        var counted = variables.GetValueOrDefault(CountVariable) ?? Environment.GetEnvironmentVariable(CountVariable);
        var index = int.TryParse(counted, CultureInfo.InvariantCulture, out var count) ? count : 0;
        variables[$"GIT_CONFIG_KEY_{index}"] = key;
        variables[$"GIT_CONFIG_VALUE_{index}"] = value;
        variables[CountVariable] = $"{index + 1}";
    }
}

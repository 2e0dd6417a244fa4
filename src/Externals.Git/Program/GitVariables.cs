namespace Externals.Git;

/// <summary>The environment variables that git sets for a hook, and that would mislead a git which is started from there.</summary>
public static class GitVariables
{
    /// <summary>These point at the hook's repository.</summary>
    public static IReadOnlyList<string> OfRepository { get; } =
        [
            "GIT_DIR",
            "GIT_WORK_TREE",
            "GIT_IMPLICIT_WORK_TREE",
            "GIT_INDEX_FILE",
            "GIT_COMMON_DIR",
            "GIT_OBJECT_DIRECTORY",
            "GIT_ALTERNATE_OBJECT_DIRECTORIES",
            "GIT_QUARANTINE_PATH",
            "GIT_GRAFT_FILE",
            "GIT_SHALLOW_FILE",
            "GIT_PREFIX",
            "GIT_INTERNAL_SUPER_PREFIX",
        ];

    /// <summary>The same, and those that change what one of the module's own commands means.</summary>
    internal static IReadOnlyList<string> Inherited { get; } =
        [
            .. OfRepository,
            "GIT_NAMESPACE",
            "GIT_CONFIG",
            "GIT_REFLOG_ACTION",
            "GIT_ATTR_SOURCE",
            "GIT_LITERAL_PATHSPECS",
            "GIT_GLOB_PATHSPECS",
            "GIT_NOGLOB_PATHSPECS",
            "GIT_ICASE_PATHSPECS",
        ];
}

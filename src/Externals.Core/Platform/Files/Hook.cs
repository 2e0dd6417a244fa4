namespace Externals.Platform;

/// <summary>An SCM's hook may call the module while the command that set it off holds locks, and waits for the hook.</summary>
public static class Hook
{
    /// <summary>Set for the programs that may run hooks.</summary>
    public const string Variable = "EXTERNALS_HOOK";

    /// <summary>Whether this process was started, in the end, by a command of the module's.</summary>
    public static bool IsRunning => Environment.GetEnvironmentVariable(Variable) is { Length: > 0 };
}

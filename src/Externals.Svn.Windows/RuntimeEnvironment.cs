using System.Runtime.InteropServices;

namespace Externals.Svn.Windows;

/// <summary>
/// Subversion reads <c>SVN_SSH</c> from the C runtime, which has copied the environment when the process started. So it misses a
/// variable that is set at the prompt or in a profile, unless that copy is brought up to date.
/// </summary>
internal static class RuntimeEnvironment
{
    // What each variable was last set to here. The empty text stands for none, and null for not yet.
    private static readonly Dictionary<string, string?> Copied = new(StringComparer.OrdinalIgnoreCase) { ["SVN_SSH"] = null };

    /// <summary>Copies every variable whose name starts with <c>SVN_</c>, as those of other tunnels do by custom.</summary>
    public static void Refresh()
    {
        var names = Environment.GetEnvironmentVariables().Keys.Cast<string>();
        var present = names.Where(name => name.StartsWith("SVN_", StringComparison.OrdinalIgnoreCase));
        lock (Copied)
        {
            foreach (var name in present.Union(Copied.Keys).ToList())
            {
                Copy(name);
            }
        }
    }

    private static void Copy(string name)
    {
        var value = Environment.GetEnvironmentVariable(name) ?? "";

        // Setting a variable frees its old text, which another request may be reading.
        if (value != Copied.GetValueOrDefault(name))
        {
            _ = SetVariable(name, value);
            Copied[name] = value;
        }
    }

    [DllImport("ucrtbase.dll", EntryPoint = "_wputenv_s", CharSet = CharSet.Unicode, CallingConvention = CallingConvention.Cdecl)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern int SetVariable(string name, string value);
}

using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace Externals.Platform;

/// <summary>Ends a program together with those that it started.</summary>
internal static class ProcessTree
{
    private const int Terminate = 15;
    private const int StartTimeField = 19;
    private const string ZombieState = "Z";

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    /// <summary>Asks first where that is possible, because git and svn then take their locks away.</summary>
    public static void End(Process process)
    {
        List<Process> descendants = [];
        Try(() =>
        {
            if (OperatingSystem.IsLinux() && !process.HasExited)
            {
                // Once a parent has ended, nothing tells whose its children were.
                foreach (var id in Descendants(process.Id, Parents()))
                {
                    Try(() => descendants.Add(Process.GetProcessById(id)));
                }

                List<Process> tree = [process, .. descendants];
                foreach (var member in tree)
                {
                    _ = Signal(member.Id, Terminate);
                }

                process.WaitForExit(Grace);
            }
        });
        Try(() => process.Kill(entireProcessTree: true));
        foreach (var member in descendants)
        {
            Try(() => member.Kill(entireProcessTree: true));
        }

        foreach (var member in descendants)
        {
            member.Dispose();
        }
    }

    /// <summary>What tells a process from a later one with the same id; null if it has ended.</summary>
    public static string? Identify(Process process)
    {
        string? identity = null;
        Try(() => identity = ReadIdentity(process));
        return identity;
    }

    /// <summary>Ends the process that <see cref="Identify"/> described, and says whether it was still running.</summary>
    public static bool End(string identity)
    {
        var wasRunning = false;
        Try(() =>
        {
            if (!int.TryParse(identity.Split(' ')[0], CultureInfo.InvariantCulture, out var id) || id <= 0)
            {
                return;
            }

            using var process = Process.GetProcessById(id);
            wasRunning = Identify(process) == identity;
            if (wasRunning)
            {
                End(process);
                process.WaitForExit(Grace);
            }
        });
        return wasRunning;
    }

    /// <summary>With that of its children where they can be found, because git leaves a transfer to them.</summary>
    public static TimeSpan ProcessorTime(Process process)
    {
        var total = TimeSpan.Zero;
        var descendants = OperatingSystem.IsLinux() ? Descendants(process.Id, Parents()) : [];
        var tree = descendants.Append(process.Id);
        foreach (var id in tree)
        {
            Try(() =>
            {
                using var member = Process.GetProcessById(id);
                total += member.TotalProcessorTime;
            });
        }

        return total;
    }

    private static string? ReadIdentity(Process process)
    {
        if (!OperatingSystem.IsLinux())
        {
            return $"{process.Id} {process.StartTime.ToUniversalTime().Ticks}";
        }

        var fields = Stat($"/proc/{process.Id}");
        if (fields is [] or [ZombieState, ..])
        {
            return null;
        }

        // Linux gives the start in ticks since boot, which .NET turns into a time that differs from one process to the next.
        var startTicks = fields[StartTimeField];
        var bootId = File.ReadAllText("/proc/sys/kernel/random/boot_id").Trim();
        return $"{process.Id} {startTicks} {bootId}";
    }

    private static IEnumerable<int> Descendants(int id, ILookup<int, int> children) =>
        children[id].SelectMany(child => Descendants(child, children).Prepend(child));

    private static ILookup<int, int> Parents()
    {
        List<(int Parent, int Child)> pairs = [];
        foreach (var folder in Directory.EnumerateDirectories("/proc"))
        {
            if (int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out var id))
            {
                Try(() =>
                {
                    if (Stat(folder) is [_, var parent, ..])
                    {
                        pairs.Add((int.Parse(parent, CultureInfo.InvariantCulture), id));
                    }
                });
            }
        }

        return pairs.ToLookup(pair => pair.Parent, pair => pair.Child);
    }

    /// <summary>The fields after the program's name, which may itself hold blanks and brackets.</summary>
    private static string[] Stat(string folder) =>
        File.ReadAllText(Path.Join(folder, "stat")).Split(')')[^1].Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static void Try(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error)
            when (error
                    is InvalidOperationException
                        or Win32Exception
                        or AggregateException
                        or ArgumentException
                        or IOException
                        or UnauthorizedAccessException
            )
        {
            // It has ended already, or is somebody else's.
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Signal(int id, int signal);
}

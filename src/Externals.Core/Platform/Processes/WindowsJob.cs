using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Externals.Platform;

/// <summary>
/// A job object, in which Windows keeps a program together with all that it starts. The git.exe on PATH only launches the real one,
/// and the shell of Git for Windows leaves children whose parent has ended, which no search by parents can find.
/// </summary>
internal sealed class WindowsJob : IDisposable
{
    private const int BasicAccounting = 1;

    private readonly SafeWaitHandle handle;

    private WindowsJob(SafeWaitHandle handle) => this.handle = handle;

    /// <summary>What all its programs have used, also those that have ended.</summary>
    public TimeSpan ProcessorTime
    {
        get
        {
            var isKnown = QueryInformationJobObject(handle, BasicAccounting, out var used, Marshal.SizeOf<Accounting>(), 0);
            return isKnown ? TimeSpan.FromTicks(used.UserTime + used.KernelTime) : TimeSpan.Zero;
        }
    }

    /// <summary>Null on other systems, and where Windows refuses, as it does for a program that has ended already.</summary>
    public static WindowsJob? Around(Process process)
    {
        if (!OperatingSystem.IsWindows())
        {
            return null;
        }

        var handle = CreateJobObjectW(0, 0);
        var isAssigned = !handle.IsInvalid && AssignProcessToJobObject(handle, process.SafeHandle);
        if (!isAssigned)
        {
            handle.Dispose();
            return null;
        }

        return new WindowsJob(handle);
    }

    public void End()
    {
        try
        {
            _ = TerminateJobObject(handle, 1);
        }
        catch (ObjectDisposedException)
        {
            // The program has ended by itself in the meantime.
        }
    }

    /// <summary>Ends nothing: a daemon that git has started, such as its file monitor, is meant to stay.</summary>
    public void Dispose() => handle.Dispose();

    [DllImport("kernel32.dll")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern SafeWaitHandle CreateJobObjectW(nint security, nint name);

    [DllImport("kernel32.dll")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern bool AssignProcessToJobObject(SafeWaitHandle job, SafeProcessHandle process);

    [DllImport("kernel32.dll")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern bool QueryInformationJobObject(SafeWaitHandle job, int kind, out Accounting answer, int size, nint written);

    [DllImport("kernel32.dll")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern bool TerminateJobObject(SafeWaitHandle job, int exitCode);

    /// <summary>The first fields of JOBOBJECT_BASIC_ACCOUNTING_INFORMATION, with room for the rest.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 48)]
    private readonly record struct Accounting(long UserTime, long KernelTime);
}

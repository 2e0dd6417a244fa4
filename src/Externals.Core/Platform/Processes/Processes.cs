using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace Externals.Platform;

/// <summary>The one place that starts programs.</summary>
public static class Processes
{
    // A daemon that a program leaves behind (an ssh master, a credential cache) can hold its error stream open for good.
    private static readonly TimeSpan ErrorGrace = TimeSpan.FromSeconds(2);

    private static readonly AsyncLocal<bool> HasTerminal = new();

    /// <summary>Looks on PATH only. The system would try the current folder first, and that may be somebody else's checkout.</summary>
    public static string? Find(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.Combine(folder.Trim('"'), OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(file => Path.IsPathRooted(file) && File.Exists(file));

    /// <summary>Runs a program to its end. Cancelling ends it and its children.</summary>
    public static CommandResult Run(Command command, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var process = Start(command);
        using var job = WindowsJob.Around(process);
        FileLock.NoteChild(process);
        void End()
        {
            job?.End();
            ProcessTree.End(process);
        }

        var output = new OutputReader(process.StandardOutput.BaseStream, command.OutputLimit, command.OnActivity, End);
        var error = new OutputReader(process.StandardError.BaseStream, command.OutputLimit, command.OnActivity, End);

        // Each child has its time to end in order, which they should not take one after another.
        Task? ending = null;
        var stalled = false;
        using (cancellation.Register(() => ending = Task.Run(End, CancellationToken.None)))
        {
            if (process.StartInfo.RedirectStandardInput)
            {
                Feed(process, command.Input);
            }

            if (command.CanStall)
            {
                stalled = !WaitWhileAlive(process, job, output, error);
            }

            if (stalled)
            {
                End();
            }

            process.WaitForExit();
        }

        ending?.Wait(CancellationToken.None);
        cancellation.ThrowIfCancellationRequested();
        if (stalled)
        {
            throw new ExternalsException(
                ErrorId.ServerStalled,
                $"The server sent nothing for {Limits.Stall.TotalSeconds:0} seconds. "
                    + "Try again, or set EXTERNALS_TIMEOUT to wait longer."
            );
        }

        var bytes = output.Finish(Timeout.InfiniteTimeSpan, cancellation);
        var errorText = Encoding.UTF8.GetString(error.Finish(ErrorGrace, cancellation));
        if (output.Overflowed || error.Overflowed)
        {
            throw new ExternalsException(
                ErrorId.LimitExceeded,
                $"The answer is larger than the limit of {command.OutputLimit / (1024 * 1024)} MiB."
            );
        }

        return new CommandResult(process.ExitCode, bytes, errorText);
    }

    /// <summary>
    /// Lets the programs of <paramref name="work"/> ask on the terminal. .NET restores echo and Enter only for a child that shares a
    /// stream.
    /// </summary>
    internal static T WithTerminal<T>(Func<T> work)
    {
        HasTerminal.Value = true;
        try
        {
            return work();
        }
        finally
        {
            HasTerminal.Value = false;
        }
    }

    /// <summary>For a caller that reads the output as it comes, and so also ends the program itself.</summary>
    internal static Process Start(Command command)
    {
        var start = new ProcessStartInfo(command.Program, command.Arguments)
        {
            RedirectStandardInput = command.Input is not null || !HasTerminal.Value,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = command.Folder ?? Path.GetTempPath(),
        };
        foreach (var (name, value) in command.Environment)
        {
            if (value is null)
            {
                start.Environment.Remove(name);
            }
            else
            {
                start.Environment[name] = value;
            }
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new ExternalsException(ErrorId.ScmFailed, error.Message, error);
        }
    }

    private static void Feed(Process process, byte[]? input)
    {
        try
        {
            using var stream = process.StandardInput.BaseStream;
            stream.Write(input ?? []);
        }
        catch (IOException)
        {
            // It ended without reading; its exit code tells why.
        }
    }

    /// <summary>
    /// Waits for the end; false after a whole time-out with no output and no work, such as unpacking one large file.
    /// </summary>
    private static bool WaitWhileAlive(Process process, WindowsJob? job, OutputReader output, OutputReader error)
    {
        var limit = Limits.Stall;
        var silence = Stopwatch.StartNew();
        var bytes = 0L;
        var work = TimeSpan.Zero;
        while (!process.WaitForExit(limit / 10))
        {
            var bytesNow = output.Length + error.Length;
            var workNow = job?.ProcessorTime ?? ProcessTree.ProcessorTime(process);
            if (bytesNow != bytes || (workNow - work).Duration() > TimeSpan.FromMilliseconds(200))
            {
                bytes = bytesNow;
                work = workNow;
                silence.Restart();
            }
            else if (silence.Elapsed >= limit)
            {
                return false;
            }
        }

        return true;
    }
}

using System.Diagnostics;
using Externals.Platform;

namespace Externals.Svn.Dumps;

/// <summary>The output of <c>svnadmin dump</c>, read as it comes, since it may be larger than memory or the temporary folder.</summary>
internal sealed class RepositoryDump : ReadOnlyStream
{
    private readonly Process process;
    private readonly Task<string> complaint;
    private readonly CancellationTokenRegistration stop;

    public RepositoryDump(string folder, Run run)
    {
        var program = Processes.Find("svnadmin")
            ?? throw new ExternalsException(
                ErrorId.ScmNotInstalled,
                "Dumping a repository needs svnadmin, which is not on PATH. "
                    + "Install Subversion's command-line tools, or give a dump file."
            );

        // Naming the folder as "." keeps its name clear of the locale's encoding.
        var command = new Command(program, ["dump", "--quiet", "."]) { Folder = folder };
        run.Reporter.Verbose($"{folder}: {command}");
        process = Processes.Start(command);
        complaint = process.StandardError.ReadToEndAsync();
        stop = run.Cancellation.Register(() => ProcessTree.End(process));
    }

    public static bool IsRepository(string folder) =>
        File.Exists(Path.Combine(folder, "format")) && Directory.Exists(Path.Combine(folder, "db"));

    public override int Read(Span<byte> buffer)
    {
        var count = process.StandardOutput.BaseStream.Read(buffer);
        if (count == 0)
        {
            process.WaitForExit();
            if (process.ExitCode != 0)
            {
                throw new ExternalsException(
                    ErrorId.ScmFailed,
                    $"{complaint.Result.Trim()} Check the repository with 'svnadmin verify'."
                );
            }
        }

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        stop.Dispose();
        ProcessTree.End(process);
        process.Dispose();
        base.Dispose(disposing);
    }
}

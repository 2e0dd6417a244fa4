using System.IO.Compression;
using Externals.Running;
using Microsoft.Win32.SafeHandles;

namespace Externals.Dumps;

/// <summary>Where a dump comes from and goes to. Each is an absolute path or <see cref="Standard"/>.</summary>
public sealed record DumpEnds(string Source, string Destination, bool Force = false)
{
    /// <summary>The process's standard input or output.</summary>
    public const string Standard = "-";

    /// <summary>Refuses what cannot work or would destroy something, before anything is read.</summary>
    internal void Check(bool writes)
    {
        if ((Source == Standard && !Console.IsInputRedirected) || (writes && Destination == Standard && !Console.IsOutputRedirected))
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                "'-' would be the terminal. Name a file, or put the repair-externals-dump launcher between two programs."
            );
        }

        if (Source != Standard && !File.Exists(Source) && !RepositoryDump.IsRepository(Source))
        {
            throw Directory.Exists(Source)
                ? new ExternalsException(
                    ErrorId.RepositoryNotFound,
                    $"'{Source}' is not a Subversion repository. Give the folder that has 'format' and 'db'."
                )
                : new ExternalsException(
                    ErrorId.PathNotFound,
                    $"'{Source}' does not exist. Give a dump file or the folder of a repository."
                );
        }

        var (from, to) = (
            RealPath(Source == Standard ? "/dev/stdin" : Source),
            RealPath(Destination == Standard ? "/dev/stdout" : Destination)
        );
        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        if (!IsDevice(to) && (to + Path.DirectorySeparatorChar).StartsWith(from + Path.DirectorySeparatorChar, comparison))
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                $"'{to}' is the input or a part of it, which is never overwritten. Choose another destination."
            );
        }

        if (Destination != Standard)
        {
            CheckFile(to);
        }
    }

    internal Stream OpenSource(Run run) =>
        Source == Standard ? Console.OpenStandardInput()
        : Directory.Exists(Source) ? new RepositoryDump(Source, run)
        : new FileStream(Source, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0, FileOptions.SequentialScan);

    /// <summary>Lets <paramref name="write"/> fill the destination. A file appears only once it is complete.</summary>
    internal void WriteDestination(Action<Stream> write)
    {
        if (Destination == Standard)
        {
            WriteStandardOutput(write);
            return;
        }

        var final = RealPath(Destination);
        var partial = Path.Combine(Path.GetDirectoryName(final)!, $"externals-{Guid.NewGuid():N}.partial");
        var file = new FileStream(partial, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        try
        {
            using (
                Stream stream = Destination.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
                    ? new GZipStream(file, CompressionLevel.Optimal)
                    : file
            )
            {
                write(stream);
            }

            File.Move(partial, final, overwrite: Force);
        }
        finally
        {
            file.Dispose();
            File.Delete(partial);
        }
    }

    private static void WriteStandardOutput(Action<Stream> write)
    {
        // The console's stream ignores a reader that has gone away. A FileStream does not, but would not move a shared file's position.
        using var direct = OperatingSystem.IsWindows()
            ? null
            : new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        using var console = Console.OpenStandardOutput();
        var stream = direct is { CanSeek: false } ? direct : console;
        try
        {
            write(stream);
        }
        catch (Exception error) when (error is not IOException)
        {
            // A dump has no end marker, so without this the next program would take what it has had for all of it.
            console.Write("The dump is incomplete"u8);
            throw;
        }
    }

    private static bool IsDevice(string path) =>
        path.StartsWith("/proc/", StringComparison.Ordinal)
        || Path.GetDirectoryName(path) is "/dev" or "/dev/pts" or "/dev/fd" or @"\\.";

    /// <summary>The path with every symbolic link in it followed.</summary>
    private static string RealPath(string path, int links = 0)
    {
        const int LinkLimit = 40;
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        var folder = RealPath(parent, links);
        var entry = Path.GetFullPath(Path.Join(folder, Path.GetFileName(path)));
        return links < LinkLimit && new FileInfo(entry).LinkTarget is { } target
            ? RealPath(Path.Combine(folder, target), links + 1)
            : entry;
    }

    private void CheckFile(string realPath)
    {
        if (IsDevice(realPath))
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                $"'{Destination}' is not a file. Give - for standard output, or -WhatIf to write nothing."
            );
        }

        if (Directory.Exists(realPath) || (File.Exists(realPath) && !Force))
        {
            throw new ExternalsException(
                ErrorId.DestinationOccupied,
                Directory.Exists(realPath)
                    ? $"'{Destination}' is a folder. Name a file."
                    : $"'{Destination}' exists. Choose another name, or use -Force."
            );
        }

        if (!Directory.Exists(Path.GetDirectoryName(realPath)))
        {
            throw new ExternalsException(ErrorId.PathNotFound, $"The folder of '{Destination}' does not exist. Create it first.");
        }
    }
}

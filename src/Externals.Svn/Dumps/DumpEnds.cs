using Externals.Platform;

namespace Externals.Svn.Dumps;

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
                "'-' would be the terminal. Name a file, or pipe the dump through the script repair-externals-dump."
            );
        }

        CheckSource();
        var from = SafePath.RealPath(Source == Standard ? "/dev/stdin" : Source);
        var to = SafePath.RealPath(Destination == Standard ? "/dev/stdout" : Destination);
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

    internal Stream OpenSource(Run run)
    {
        if (Source == Standard)
        {
            return Console.OpenStandardInput();
        }

        if (Directory.Exists(Source))
        {
            return new RepositoryDump(Source, run);
        }

        return new FileStream(Source, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0, FileOptions.SequentialScan);
    }

    internal void WriteDestination(long likelySize, Action<Stream> write)
    {
        if (Destination == Standard)
        {
            DumpDestination.WriteStandardOutput(write);
        }
        else
        {
            DumpDestination.WriteFile(Destination, Force, likelySize, write);
        }
    }

    private static bool IsDevice(string path) =>
        path.StartsWith("/proc/", StringComparison.Ordinal)
        || Path.GetDirectoryName(path) is "/dev" or "/dev/pts" or "/dev/fd" or @"\\.";

    private void CheckSource()
    {
        if (Source == Standard || File.Exists(Source) || RepositoryDump.IsRepository(Source))
        {
            return;
        }

        if (Directory.Exists(Source))
        {
            throw new ExternalsException(
                ErrorId.RepositoryNotFound,
                $"'{Source}' is not a Subversion repository. Give the folder that has 'format' and 'db'."
            );
        }

        throw new ExternalsException(
            ErrorId.PathNotFound,
            $"'{Source}' does not exist. Give a dump file or the folder of a repository."
        );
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

        if (Directory.Exists(realPath))
        {
            throw new ExternalsException(ErrorId.DestinationOccupied, $"'{Destination}' is a folder. Name a file.");
        }

        if (File.Exists(realPath) && !Force)
        {
            throw new ExternalsException(ErrorId.DestinationOccupied, $"'{Destination}' exists. Choose another name, or use -Force.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(realPath)))
        {
            throw new ExternalsException(ErrorId.PathNotFound, $"The folder of '{Destination}' does not exist. Create it first.");
        }
    }
}

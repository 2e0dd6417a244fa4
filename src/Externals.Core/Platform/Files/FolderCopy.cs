namespace Externals.Platform;

/// <summary>Copies a file or a whole folder with its times and permissions. A link is copied as a link.</summary>
public static class FolderCopy
{
    /// <summary>Nothing may be at <paramref name="to"/> yet.</summary>
    public static void Copy(string from, string to, CancellationToken cancellation)
    {
        if (OperatingSystem.IsWindows())
        {
            Copy(Directory.Exists(from) ? new DirectoryInfo(from) : new FileInfo(from), to, cancellation);
            return;
        }

        // .NET cannot spell every name, and would wait for ever on a named pipe.
        var result = Processes.Run(new Command(Processes.Find("cp") ?? "/bin/cp", ["-a", "--", from, to]), cancellation);
        if (!result.Succeeded)
        {
            throw new IOException(result.Error.Trim().Split('\n')[0]);
        }
    }

    private static void Copy(FileSystemInfo entry, string to, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        switch (entry)
        {
            case DirectoryInfo { LinkTarget: { } target }:
                Directory.CreateSymbolicLink(to, target);
                break;
            case FileInfo { LinkTarget: { } target }:
                File.CreateSymbolicLink(to, target);
                break;
            case FileInfo file:
                file.CopyTo(to);
                break;
            case DirectoryInfo folder:
                var copy = Directory.CreateDirectory(to);
                foreach (var child in folder.GetFileSystemInfos("*", Folders.Everything))
                {
                    Copy(child, Path.Join(to, child.Name), cancellation);
                }

                copy.LastWriteTimeUtc = folder.LastWriteTimeUtc;
                copy.Attributes = folder.Attributes;
                break;
        }
    }
}

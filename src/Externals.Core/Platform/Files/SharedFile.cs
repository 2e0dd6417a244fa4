namespace Externals.Platform;

/// <summary>Uses a file that another program may have open. On Windows the methods of <see cref="File"/> fail there at once.</summary>
public static class SharedFile
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>Like git and svn, it reads a file that is being written, and keeps nobody from replacing it.</summary>
    public static FileStream OpenRead(string file) =>
        new(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    /// <inheritdoc cref="OpenRead"/>
    public static byte[] ReadAllBytes(string file)
    {
        using var stream = OpenRead(file);
        using var content = new MemoryStream();
        stream.CopyTo(content);
        return content.ToArray();
    }

    /// <summary>It waits for a program that is reading the file.</summary>
    public static void Append(string file, string text) =>
        HeldFiles.Outwait(() => File.AppendAllText(file, text), Patience, $"'{file}' cannot be written", CancellationToken.None);
}

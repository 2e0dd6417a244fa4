using System.Collections.Concurrent;

namespace Externals.Platform;

/// <summary>A private temporary folder that is deleted on disposal.</summary>
public sealed class ScratchFolder : IDisposable
{
    private static readonly ConcurrentDictionary<string, ScratchFolder> Open = new(StringComparer.Ordinal);

    public ScratchFolder() => Open[Path] = this;

    public string Path { get; } = Directory.CreateTempSubdirectory("externals-").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    /// <summary>Whether this process has made the folder around <paramref name="path"/>, whoever seems to own it.</summary>
    public static bool Holds(string path) => System.IO.Path.GetDirectoryName(path) is { } parent && Open.ContainsKey(parent);

    public void Dispose()
    {
        Open.TryRemove(Path, out _);
        Folders.TryDelete(Path);
    }
}

namespace Externals.Platform;

/// <summary>A private temporary folder that is deleted on disposal.</summary>
public sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("externals-").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public void Dispose() => Folders.TryDelete(Path);
}

using Externals.Platform;
using Externals.Providers;

namespace Externals.Git;

/// <summary>
/// What a checkout was last given by its definition. With it, a choice of the user's can be told from an earlier definition.
/// </summary>
/// <param name="Remote">The name of the remote that had the definition's address.</param>
/// <param name="Branch">The branch that the definition led to, by name or as the default.</param>
/// <param name="Revision">As the definition wrote it.</param>
/// <param name="Url">A submodule's address, as <c>.gitmodules</c> gave it.</param>
internal sealed record FollowedDefinition(string? Remote, string? Branch, string? Revision, string? Url = null)
{
    private const string FileName = "externals-followed";
    private const string Version = "version 1";

    /// <summary>Null if there is no record, or one of a later format.</summary>
    public static FollowedDefinition? Read(string folder) => ScmFolder.Find(folder, Scm.Git) is { } state ? ReadFrom(state) : null;

    /// <inheritdoc cref="Read"/>
    public static FollowedDefinition? ReadFrom(string gitFolder)
    {
        var file = Path.Join(gitFolder, FileName);
        var lines = File.Exists(file) ? File.ReadAllLines(file) : [];
        if (lines is not [Version, ..])
        {
            return null;
        }

        string? Value(string key) =>
            Array.Find(lines, line => line.StartsWith(key + " ", StringComparison.Ordinal))?[(key.Length + 1)..];
        return new FollowedDefinition(Value("remote"), Value("branch"), Value("revision"), Value("url"));
    }

    public void Write(string folder)
    {
        if (FileIn(folder) is not { } file || Read(folder) == this)
        {
            return;
        }

        (string Key, string? Value)[] values = [("remote", Remote), ("branch", Branch), ("revision", Revision), ("url", Url)];
        var lines = values.Where(pair => pair.Value is not null).Select(pair => $"{pair.Key} {pair.Value}\n");
        TextFile.WriteRecorded(file, Version + "\n" + string.Concat(lines));
    }

    private static string? FileIn(string folder) => ScmFolder.Find(folder, Scm.Git) is { } state ? Path.Join(state, FileName) : null;
}

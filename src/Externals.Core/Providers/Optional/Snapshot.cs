using Externals.Platform;

namespace Externals.Providers;

/// <summary>What a server has at an address.</summary>
/// <param name="Scm">Whose server it is.</param>
/// <param name="Url">Where it is at <paramref name="Revision"/>, which for Subversion may differ from where it is now.</param>
/// <param name="Kind">Only Subversion has files.</param>
/// <param name="Repository">The root URL of a Subversion repository, or the address of a git one.</param>
/// <param name="Revision">A number or a commit id; null for a git repository with no commit.</param>
public sealed record Origin(Scm Scm, string Url, ItemKind Kind, string Repository, string? Revision)
{
    /// <summary>Subversion's identity of the repository, which is the same under every address.</summary>
    public string? Uuid { get; init; }

    /// <summary>git's, where it was asked for or is the default.</summary>
    public string? Branch { get; init; }

    public string? DefaultBranch { get; init; }
}

/// <summary>One revision of a tree in a repository. Paths are relative to the tree.</summary>
/// <param name="Origin">Where it is from.</param>
/// <param name="Entries">In no order; for a file, that file alone.</param>
/// <param name="Content">Gives the bytes of a definitions file among the entries.</param>
public sealed record Snapshot(Origin Origin, IReadOnlyList<ExternalItem> Entries, Func<string, byte[]> Content)
{
    /// <summary>The <c>svn:externals</c> values by folder.</summary>
    public IReadOnlyDictionary<string, string> Properties { get; init; } = new Dictionary<string, string>();

    /// <summary>The commits that gitlinks pin, by path.</summary>
    public IReadOnlyDictionary<string, string> Pins { get; init; } = new Dictionary<string, string>();

    /// <summary>A definitions file; null if the tree has none at this path.</summary>
    public TextDocument? Document(string path)
    {
        if (Origin.Kind == ItemKind.File)
        {
            return null;
        }

        var file = Entries.FirstOrDefault(entry => entry.Path == path && entry.Kind == ItemKind.File);
        if (file is null)
        {
            return null;
        }

        if (file.Size > Limits.DefinitionBytes)
        {
            throw new ExternalsException(
                ErrorId.LimitExceeded,
                $"'{Origin.Url}/{path}' is larger than the limit of {Limits.DefinitionBytes / (1024 * 1024)} MiB."
            );
        }

        return new TextDocument(Content(path));
    }
}

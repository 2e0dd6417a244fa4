using Externals.Model;

namespace Externals.Svn.Dumps;

/// <summary>What to repair in a dump besides line ends.</summary>
public sealed record DumpRules
{
    public string? From { get; init; }

    public string? To { get; init; }

    public bool Relative { get; init; }

    /// <summary>The URLs that the repository has had. Without them, <see cref="Relative"/> takes <see cref="From"/> for the root.</summary>
    public IReadOnlyList<string> RepositoryRoots { get; init; } = [];

    public bool KeepBackslash { get; init; }

    /// <param name="ownUrl">The <c>file:</c> URL of the repository, if the dump is made from its folder.</param>
    internal SvnExternalsRepointer? Repointer(string? ownUrl)
    {
        var rewrite = (From, To) switch
        {
            ({ } from, { } to) => new UrlRewrite(from, to),
            (null, null) => null,
            (not null, null) when Relative && RepositoryRoots.Count == 0 => null,
            _ => throw new ExternalsException(ErrorId.InvalidArgument, "-From and -To go together. Give both."),
        };
        if (!Relative)
        {
            if (RepositoryRoots.Count > 0)
            {
                throw new ExternalsException(ErrorId.InvalidArgument, "-RepositoryRoot has no effect alone. Add -Relative.");
            }

            return rewrite is null ? null : new(rewrite);
        }

        string[] ownUrls = ownUrl is null ? [] : [ownUrl];
        if (RepositoryRoots.Count > 0)
        {
            return new(rewrite, RepositoryRoots.OfType<string>().Concat(ownUrls));
        }

        var root = From ?? ownUrl;
        if (root is null || !UrlPaths.IsAbsolute(root))
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                "A dump does not say where its repository was, and -Relative must know. Give that URL as -RepositoryRoot."
            );
        }

        return new(rewrite, [root, .. ownUrls]);
    }
}

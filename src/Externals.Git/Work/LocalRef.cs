namespace Externals.Git;

/// <summary>A ref that is neither a copy of a remote's nor the module's own.</summary>
/// <param name="Name">In full; for a HEAD, a phrase.</param>
/// <param name="Id">Of the object that it names.</param>
/// <param name="Commit">Null if it leads to no commit.</param>
/// <param name="Tagger">The address of whoever made an annotated tag, in angle brackets.</param>
internal sealed record LocalRef(string Name, string Id, string? Commit, string Tagger = "")
{
    public const string Stash = "refs/stash";

    private static readonly string[] Copies = ["refs/remotes/", "refs/prefetch/", OwnRefs.Prefix];

    public bool IsBranch => Name.StartsWith(GitState.Heads, StringComparison.Ordinal);

    public bool IsTag => Name.StartsWith(GitState.Tags, StringComparison.Ordinal);

    public string Shown =>
        this switch
        {
            { IsBranch: true } => Name[GitState.Heads.Length..],
            { IsTag: true } => "the tag " + Name[GitState.Tags.Length..],
            _ => Name,
        };

    public static List<LocalRef> List(GitProgram git, string folder)
    {
        const string Format = "--format=%(refname) %(objecttype) %(objectname) %(*objecttype) %(*objectname) %(taggeremail)";
        var refs = new List<LocalRef>();
        foreach (var fields in git.Lines(folder, "for-each-ref", Format).Select(line => line.Split(' ', 6)))
        {
            if (Copies.Any(prefix => fields[0].StartsWith(prefix, StringComparison.Ordinal)))
            {
                continue;
            }

            var commit = fields switch
            {
                [_, "commit", var id, ..] => id,
                [_, _, _, "commit", var id, ..] => id,
                _ => null,
            };
            refs.Add(new LocalRef(fields[0], fields[2], commit, fields[5]));
        }

        return refs;
    }
}

using Externals.Model;
using Externals.Providers;

namespace Externals.Git;

/// <summary>The branches and tags that a checkout knows, offline.</summary>
internal sealed class GitNameLister(GitProgram git) : INameLister
{
    public IReadOnlyList<string> Branches(Wanted wanted, Checkout checkout) =>
        [.. Names(wanted, GitState.Heads, 2).Union(Names(wanted, "refs/remotes/", 3)).Except(["HEAD"])];

    public IReadOnlyList<string> Revisions(Wanted wanted) => Names(wanted, GitState.Tags, 2);

    private string[] Names(Wanted wanted, string prefix, int segmentsToDrop) =>
        git.Lines(wanted.Folder, "for-each-ref", $"--format=%(refname:lstrip={segmentsToDrop})", prefix);
}

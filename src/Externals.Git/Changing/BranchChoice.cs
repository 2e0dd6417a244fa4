using Externals.Model;
using Externals.Providers;

namespace Externals.Git;

/// <summary>The branch that a floating checkout belongs on.</summary>
/// <param name="Name">Of the local branch.</param>
/// <param name="IsDefined">Whether the definition leads to it. Otherwise the user chose it, and it follows its own upstream.</param>
internal sealed record BranchChoice(string Name, bool IsDefined)
{
    /// <summary>What the definition or the user says; null where it is the remote's default branch.</summary>
    public static BranchChoice? Stated(Wanted wanted, GitState state)
    {
        if (wanted.Branch is { } named)
        {
            return new BranchChoice(named, IsDefined: !wanted.IsMain);
        }

        if ((state.Branch ?? state.ReturnBranch) is not { } present)
        {
            return null;
        }

        var isUsers = wanted.IsMain || (present != state.DefaultBranch && !WasDefined(wanted.Folder, state, present));
        return isUsers ? new BranchChoice(present, IsDefined: false) : null;
    }

    /// <summary>The remote's branch that it takes its commits from; null if there is no remote.</summary>
    public Upstream? Source(GitState state)
    {
        var upstream = state.Branch == Name ? state.Upstream : null;
        var isDefinitions = upstream?.Remote.Name == state.Remote?.Name && upstream?.Branch == Name;
        if (upstream is not null && (isDefinitions || !IsDefined))
        {
            return upstream;
        }

        return state.Remote is { } remote ? new Upstream(remote, Name) : null;
    }

    // A checkout with no record was cloned at the branch that its definition named then.
    private static bool WasDefined(string folder, GitState state, string branch)
    {
        if (state.Followed is { } followed)
        {
            return followed.Branch == branch;
        }

        var log = Path.Join(ScmFolder.Find(folder, Scm.Git), "logs", GitState.Heads + branch);
        return File.Exists(log) && File.ReadLines(log).FirstOrDefault()?.Contains("\tclone: from ", StringComparison.Ordinal) == true;
    }
}

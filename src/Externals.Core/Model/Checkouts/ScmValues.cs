namespace Externals.Model;

/// <summary>What one provider keeps in a <see cref="Wanted"/> or a <see cref="Checkout"/>. The core only passes it on.</summary>
public abstract record ScmDetails;

/// <summary>Where a checkout ended up.</summary>
public sealed record StepResult(ExternalAction Action, string? Revision, string? Detail = null);

/// <param name="Force">Go on even where work is left behind.</param>
/// <param name="Rebase">Replay local commits instead of refusing a branch that has diverged.</param>
/// <param name="CreatesBranch">Make the branch from what is checked out if it does not exist.</param>
/// <param name="Detaches">A frozen checkout leaves its branch even if that is at the revision.</param>
/// <param name="ResetsBranch">No branch means the default one, and not the one that is checked out.</param>
public sealed record MoveOptions(
    bool Force = false,
    bool Rebase = false,
    bool CreatesBranch = false,
    bool Detaches = false,
    bool ResetsBranch = false
)
{
    /// <summary>Leave every submodule as it is.</summary>
    public bool SkipsSubmodules { get; init; }

    /// <summary>Called before the files change, to remove or refuse what stands where new ones are to go.</summary>
    public Action<IncomingFiles>? MakeRoom { get; init; }
}

/// <summary>The revision that a checkout is about to be taken to.</summary>
/// <param name="Added">The files that it has and the checkout does not.</param>
/// <param name="Read">The content of one of its files; null if it has none at that path.</param>
public sealed record IncomingFiles(IReadOnlyList<string> Added, Func<string, byte[]?> Read);

/// <param name="Changes">Uncommitted files.</param>
/// <param name="Unpushed">The commits of the current HEAD that no remote has.</param>
/// <param name="Other">Stashes, other branches' commits and the like, each as a phrase.</param>
public sealed record Work(IReadOnlyList<FileChange> Changes, int Unpushed = 0, IReadOnlyList<string>? Other = null);

/// <param name="Name">A name, or where tags are folders also a URL.</param>
/// <param name="Message">The log message.</param>
/// <param name="Repository">The main project's <c>repository</c>, under which <c>tags</c> lies.</param>
public sealed record TagRequest(string Name, string Message, string? Repository);

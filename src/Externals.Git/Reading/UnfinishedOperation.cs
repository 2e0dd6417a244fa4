using Externals.Providers;

namespace Externals.Git;

/// <summary>Something that was begun in a checkout and has to be finished or given up before anything else is done to it.</summary>
/// <param name="Mark">The file or folder in <c>.git</c> that shows it.</param>
/// <param name="Name">For messages.</param>
/// <param name="WayOut">The command that gives it up.</param>
internal sealed record UnfinishedOperation(string Mark, string Name, string WayOut)
{
    public static UnfinishedOperation Bisection { get; } = new("BISECT_LOG", "a bisection", "git bisect reset");

    private static readonly UnfinishedOperation Interrupted = new("", "an interrupted update", "Update-Externals");

    private static readonly UnfinishedOperation[] OfGit =
    [
        new("rebase-merge", "a rebase", "git rebase --abort"),
        new("rebase-apply/applying", "a 'git am'", "git am --abort"),
        new("rebase-apply", "a rebase", "git rebase --abort"),
        new("MERGE_HEAD", "a merge", "git merge --abort"),
        new("CHERRY_PICK_HEAD", "a cherry-pick", "git cherry-pick --abort"),
        new("REVERT_HEAD", "a revert", "git revert --abort"),
        new("sequencer", "a series of cherry-picks or reverts", "git cherry-pick --quit"),
        Bisection,
    ];

    public static UnfinishedOperation? In(string? gitFolder)
    {
        if (gitFolder is null)
        {
            return null;
        }

        var wasWritingFiles = Journal
            .Abandoned(gitFolder)
            .Any(note => note.Split(' ')[0] is GitRecovery.Checkout or GitRecovery.Rebase or GitRecovery.Restore);
        if (Array.Find(OfGit, operation => Path.Exists(Path.Join(gitFolder, operation.Mark))) is { } gitsOwn)
        {
            return gitsOwn;
        }

        return wasWritingFiles ? Interrupted : null;
    }

    public ExternalsException Refusal() =>
        new(ErrorId.Conflict, $"It is in the middle of {Name}. Finish that, or end it with '{WayOut}', then run the command again.");
}

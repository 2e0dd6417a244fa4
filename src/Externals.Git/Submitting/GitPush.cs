using Externals.Model;
using Externals.Providers;

namespace Externals.Git;

/// <summary>One ref that a push changes on the server.</summary>
/// <param name="From">The local ref; empty for a deletion.</param>
/// <param name="To">The server's ref.</param>
/// <param name="Old">Where that is now; null if it is new.</param>
internal sealed record RefUpdate(string From, string To, string? Old)
{
    public bool IsFromBranch => From == "HEAD" || From.StartsWith(GitState.Heads, StringComparison.Ordinal);

    public string Name => To.StartsWith(GitState.Heads, StringComparison.Ordinal) ? To[GitState.Heads.Length..] : To;
}

/// <summary>Plain <c>git push</c>, after a dry run has told what it will send.</summary>
internal sealed class GitPush(GitProgram git, string folder, string? wantedUrl, PushSettings settings) : IPush
{
    private const int MostNames = 5;

    // What servers say when a branch has moved since they named its tip.
    private static readonly string[] LostRace =
        ["but expected", "incorrect old value", "reference already exists", ".lock': File exists"];

    private List<RefUpdate> updates = [];
    private HashSet<string>? changedPaths;

    public ExternalsException? Obstacle { get; private set; }

    public bool GoesElsewhere =>
        git.Read(folder, reader => GitState.Read(reader, wantedUrl)).Remote is { } remote
        && settings.Remote != remote.Name
        && RepositoryUrl.Identity(settings.Url) != RepositoryUrl.Identity(remote.Url);

    public string Destination
    {
        get
        {
            if (settings.PushesOnlySubmodules)
            {
                return "the remotes of its submodules only";
            }

            var names = updates.Select(Describe).Distinct().ToList();
            var more = names.Count > MostNames ? $" and {names.Count - MostNames} more" : "";
            return names.Count == 0 ? settings.Remote : string.Join(", ", names.Take(MostNames)) + more;
        }
    }

    private HashSet<string> ChangedPaths => changedPaths ??= ReadChangedPaths();

    /// <summary>Null if the server has everything already.</summary>
    public static GitPush? Prepare(GitProgram git, Wanted wanted, PushSettings settings, bool followsCommit)
    {
        var push = new GitPush(git, wanted.Folder, wanted.Url, settings);
        try
        {
            push.updates = push.Rehearse(followsCommit);
            push.EnsureNothingIsBroughtBack();
            return push.updates.Count > 0 || followsCommit ? push : null;
        }
        catch (ExternalsException error)
        {
            push.Obstacle = error;
            return push;
        }
    }

    public bool Changes(string path) => ChangedPaths.Contains(path);

    public void EnsureSubmodulesAreFetchable()
    {
        if (settings.PushesSubmodules)
        {
            return;
        }

        foreach (var (path, commit) in new GitCommitter(git, folder).GitlinksAfterCommit(Changes))
        {
            new FetchableSubmodules(git, folder).Ensure(path, commit);
        }
    }

    public void Send()
    {
        if (Obstacle is not null)
        {
            throw Obstacle;
        }

        if (updates.Count == 0)
        {
            throw new ExternalsException(
                ErrorId.ScmFailed,
                $"git's settings send nothing of {settings.Branch}. Run 'git push {settings.Remote} {settings.Branch}' if you mean to."
            );
        }

        try
        {
            Push(["--progress", .. settings.Options]);
        }
        catch (ExternalsException error) when (IsLostRace(error.Message))
        {
            throw new ExternalsException(
                ErrorId.OutOfDate,
                "Another push reached the server first. Run Update-Externals -Rebase, then push again.",
                error
            );
        }
    }

    private static bool IsLostRace(string message) => message.Contains("[remote rejected]") && LostRace.Any(message.Contains);

    private string Describe(RefUpdate update)
    {
        if (update.To.StartsWith(GitState.Tags, StringComparison.Ordinal))
        {
            return $"tag {update.To[GitState.Tags.Length..]}{(update.From.Length == 0 ? " (deleted)" : "")}";
        }

        return $"{settings.Remote}/{update.Name}{(update.From.Length == 0 ? " (deleted)" : "")}";
    }

    private string Push(string[] options) =>
        git.Remote(settings.Url, folder, ["push", .. options, "--", settings.Remote, .. settings.Refspecs]);

    private List<RefUpdate> Rehearse(bool followsCommit)
    {
        var branch = GitState.Heads + settings.Branch;
        if (settings.Head is null)
        {
            // git cannot rehearse the push of a branch that has no commit yet.
            return [new RefUpdate(branch, branch, null)];
        }

        // Only the rehearsal is forced, so that it lists the refs that the real push will be refused, too.
        var found = new List<RefUpdate>();
        foreach (var line in Push(["--dry-run", "--porcelain", "--force", "--no-verify", "--recurse-submodules=no"]).Split('\n'))
        {
            if (line.Split('\t') is not [[var flag], var refspec, var summary] || refspec.Split(':') is not [var from, var to])
            {
                continue;
            }

            if (flag != '=')
            {
                found.Add(new RefUpdate(from, to, flag is ' ' or '+' ? summary.Split('.')[0] : null));
            }
            else if (followsCommit && (from == branch || from == "HEAD"))
            {
                found.Add(new RefUpdate(from, to, settings.Head));
            }
        }

        return found;
    }

    private void EnsureNothingIsBroughtBack()
    {
        var withdrawn = new WithdrawnCommits(git, folder, settings);
        foreach (var update in updates.Where(update => update.IsFromBranch))
        {
            withdrawn.EnsureNoneIn(update);
        }
    }

    private HashSet<string> ReadChangedPaths()
    {
        if (settings.Head is null)
        {
            return [];
        }

        string[] names = ["--format=", "--name-only", "-z", "-m", "--root", "--no-renames", "--ignore-submodules=none"];
        var log = git.Local(folder, ["log", "--no-show-signature", .. names, "HEAD", "--not", $"--remotes={settings.Remote}", "--"]);
        return [.. log.Split('\0', StringSplitOptions.RemoveEmptyEntries)];
    }
}

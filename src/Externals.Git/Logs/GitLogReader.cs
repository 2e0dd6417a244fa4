using Externals.Model;
using Externals.Providers;

namespace Externals.Git;

internal sealed class GitLogReader(GitProgram git) : ILogReader
{
    /// <summary>The commits of a range such as <c>a..b</c>, or all that lead to one commit.</summary>
    public static List<LogEntry> Read(GitProgram git, string folder, string range)
    {
        string[] options = ["-z", "--no-show-signature", "--no-notes", "--no-color", "--encoding=UTF-8", "--format=%H%n%an%n%at%n%B"];
        return [.. git.Fields(folder, ["log", .. options, range, "--"]).Select(Parse)];
    }

    public IReadOnlyList<LogEntry> Incoming(Wanted wanted, Checkout checkout)
    {
        var tip = new RemoteStatus(git, wanted).FetchTip();
        return tip is null ? [] : Read(git, wanted.Folder, $"{checkout.Revision}..{tip}");
    }

    public IRepositoryLog OpenRepositories() => new GitRepositoryLog(git);

    private static LogEntry Parse(string record)
    {
        var fields = record.Split('\n', 4);
        return new LogEntry(fields[0], fields[1], DateOf(fields[2]), fields[3]);
    }

    // git accepts any number as a date.
    private static DateTimeOffset? DateOf(string text) =>
        Revisions.Number(text) is { } seconds && seconds <= DateTimeOffset.MaxValue.ToUnixTimeSeconds()
            ? DateTimeOffset.FromUnixTimeSeconds(seconds)
            : null;
}

using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Externals.Model;
using Externals.Platform;

namespace Externals.Providers;

/// <summary>A run as it lies in the history.</summary>
public sealed record StoredRun(int Id, string Folder, RunLog Log)
{
    public bool IsUndone => !Log.NotUndone.Any(entry => entry.Kind != EntryKind.Noted);

    public string SlotOf(HistoryEntry entry) => HistoryStore.Numbered(Folder, entry.Number);

    public void MarkUndone(HistoryEntry entry) => Append(RunLog.Undone(entry.Number));

    public void MarkFinished(HistoryEntry entry) => Append(RunLog.Finished(entry.Number));

    public void Cancel(HistoryEntry entry) => Append(RunLog.Cancelled(entry.Number));

    public void MarkClearedUp() => Folders.Delete(Path.Join(Folder, HistoryStore.BusyFile));

    // It starts a line of its own, since a kill may have left the last one open.
    private void Append(string line) => SharedFile.Append(Path.Join(Folder, RunLog.FileName), "\n" + line);
}

/// <summary>The history of one main project: a numbered folder for each run.</summary>
public sealed class HistoryStore
{
    /// <summary>A run holds this file open for as long as it is recording. One that is killed leaves it behind.</summary>
    public const string BusyFile = "busy";

    private const string DeletedSuffix = ".deleted";

    // It marks a path in the main project's SCM folder, which for a linked worktree lies outside the root.
    private const string ScmFolderMark = "//";

    private readonly string? scmFolder;

    public HistoryStore(string root)
    {
        Root = root;
        scmFolder = ScmFolder.Find(root, ScmFolder.KindAt(root));
        Folder = scmFolder is null ? InUsersData(root) : Path.Join(scmFolder, "externals-history");
    }

    public static TimeSpan Lifetime { get; } = TimeSpan.FromDays(14);

    public string Root { get; }

    public string Folder { get; }

    public static string Numbered(string folder, int number) => Path.Join(folder, number.ToString(CultureInfo.InvariantCulture));

    /// <summary>Whether a stored path is a folder above the project, as the top of its working copy may be.</summary>
    public static bool IsAbove(string stored) => stored.Split('/').All(name => name == "..");

    /// <summary>A path as an entry holds it; null if it is no part of the project.</summary>
    public string? ToStored(string path)
    {
        var inRoot = RelativePath.Between(Root, path);
        if (!RelativePath.LeadsOutside(inRoot))
        {
            return inRoot;
        }

        var inScmFolder = scmFolder is null ? ".." : RelativePath.Between(scmFolder, path);
        return RelativePath.LeadsOutside(inScmFolder) ? null : ScmFolderMark + inScmFolder;
    }

    /// <summary>The absolute path. It fails for one that leads out of the project, as through a link that has been made since.</summary>
    public string FromStored(string stored)
    {
        var isInScmFolder = stored.StartsWith(ScmFolderMark, StringComparison.Ordinal);
        var start = isInScmFolder ? scmFolder ?? Root : Root;
        var path = Path.GetFullPath(RelativePath.Under(start, isInScmFolder ? stored[ScmFolderMark.Length..] : stored));
        var parent = path == start ? start : Path.GetDirectoryName(path) ?? path;
        if (RelativePath.LeadsOutside(RelativePath.Between(SafePath.RealPath(start), SafePath.RealPath(parent))))
        {
            throw SafePath.Refusal(stored, "leads out of the project");
        }

        return path;
    }

    /// <summary>The runs that have ended and not expired, newest first.</summary>
    public List<StoredRun> Read(IReporter reporter)
    {
        var runs = new List<StoredRun>();
        foreach (var (id, folder) in RunFolders().Where(run => !IsBusy(run.Folder)).OrderByDescending(run => run.Id))
        {
            var text = TextOf(folder);
            if (RunLog.IsOfLaterVersion(text))
            {
                reporter.Warn($"Run {id} was recorded by a later version of Externals, and is left out.");
            }
            else if (RunLog.Parse(text) is { } log && IsOfUse(log))
            {
                runs.Add(new StoredRun(id, folder, log));
            }
        }

        return runs;
    }

    /// <summary>The runs that were killed, and that nobody has cleared up after, newest first.</summary>
    public List<StoredRun> Killed()
    {
        var runs = new List<StoredRun>();
        var unclosed = RunFolders().Where(run => File.Exists(Path.Join(run.Folder, BusyFile)));
        foreach (var (id, folder) in unclosed.OrderByDescending(run => run.Id))
        {
            // A run writes its log only once it holds its file. The seal shows that no repository has delivered it.
            var isAbandoned = File.Exists(Path.Join(folder, RunLog.FileName)) && !IsBusy(folder);
            if (isAbandoned && RunLog.Parse(TextOf(folder)) is { } log && Transient.IsSealed(new DirectoryInfo(folder)))
            {
                runs.Add(new StoredRun(id, folder, log));
            }
        }

        return runs;
    }

    /// <summary>Makes the folder of a new run, and gives its open <see cref="BusyFile"/>.</summary>
    public (string Folder, FileStream Busy) StartRun(CancellationToken cancellation)
    {
        Directory.CreateDirectory(Folder);
        using var held = FileLock.Take(Path.Join(Folder, "lock"), cancellation);
        var folder = Numbered(Folder, RunFolders().Select(run => run.Id).DefaultIfEmpty().Max() + 1);
        Transient.Seal(Directory.CreateDirectory(folder));
        var busy = Path.Join(folder, BusyFile);
        return (folder, new FileStream(busy, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0));
    }

    /// <summary>Deletes the runs that started before a moment. One that is still recording, or of a later version, stays.</summary>
    public void DeleteBefore(DateTime moment, CancellationToken cancellation)
    {
        if (!Directory.Exists(Folder))
        {
            return;
        }

        using (FileLock.Take(Path.Join(Folder, "lock"), cancellation))
        {
            foreach (var (_, folder) in RunFolders().Where(run => !IsBusy(run.Folder) && StartOf(run.Folder) < moment))
            {
                // After a kill no half of a run is left to be taken for the whole.
                Folders.Move(folder, Path.Join(Folder, Guid.NewGuid().ToString("N")[..8] + DeletedSuffix), cancellation);
            }
        }

        foreach (var folder in Directory.GetDirectories(Folder, "*" + DeletedSuffix))
        {
            Folders.Delete(folder);
        }
    }

    /// <summary>An exported tree, or a folder deep in a working copy, has no SCM folder of its own.</summary>
    private static string InUsersData(string root)
    {
        var data = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData,
            Environment.SpecialFolderOption.DoNotVerify
        );
        var name = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(SafePath.RealPath(root))))[..16];
        return Path.Join(data, "Externals", "history", name);
    }

    private static bool IsOfUse(RunLog log) =>
        DateTime.UtcNow - log.Started < Lifetime && log.Entries.Any(entry => entry.Kind != EntryKind.Noted);

    private static bool IsBusy(string folder) => FileLock.IsTaken(Path.Join(folder, BusyFile));

    private static string TextOf(string folder)
    {
        var file = Path.Join(folder, RunLog.FileName);
        return File.Exists(file) ? File.ReadAllText(file) : "";
    }

    private static DateTime StartOf(string folder)
    {
        var text = TextOf(folder);
        if (RunLog.IsOfLaterVersion(text))
        {
            return DateTime.MaxValue;
        }

        return RunLog.Parse(text)?.Started ?? Directory.GetLastWriteTimeUtc(folder);
    }

    private List<(int Id, string Folder)> RunFolders()
    {
        var runs = new List<(int, string)>();
        foreach (var folder in Directory.Exists(Folder) ? Directory.GetDirectories(Folder) : [])
        {
            if (int.TryParse(Path.GetFileName(folder), NumberStyles.None, CultureInfo.InvariantCulture, out var id))
            {
                runs.Add((id, folder));
            }
        }

        return runs;
    }
}

using Externals.Platform;
using Externals.Providers;
using Externals.Sync;

namespace Externals.Operations;

/// <summary>Lists and clears the runs that can be undone.</summary>
public sealed class HistoryOperation(Workspace workspace)
{
    public void List(string root)
    {
        foreach (var run in StoreOf(root).Read(workspace.Reporter))
        {
            var paths = run.Log.Entries.Where(entry => entry.Kind != EntryKind.Noted).Select(Reversal.ShownPath);
            workspace.Reporter.Emit(
                new ExternalsRun
                {
                    Id = run.Id,
                    Time = run.Log.Started.ToLocalTime(),
                    Command = run.Log.Command,
                    Paths = Array.AsReadOnly([.. paths.Distinct().Order(StringComparer.Ordinal)]),
                    Size = SizeOf(new DirectoryInfo(run.Folder)),
                    IsUndone = run.IsUndone,
                    Root = root,
                }
            );
        }
    }

    public void Clear(string root, TimeSpan olderThan)
    {
        if (olderThan < TimeSpan.Zero)
        {
            throw new ExternalsException(ErrorId.InvalidArgument, "-OlderThan is an age, and cannot be negative.");
        }

        var store = StoreOf(root);
        var age = olderThan < HistoryStore.Lifetime ? olderThan : HistoryStore.Lifetime;
        var moment = DateTime.UtcNow - age;
        var count = store.Read(workspace.Reporter).Count(run => run.Log.Started < moment);
        if (workspace.Reporter.Approve(root, $"Delete {count} run(s) from the history, for good"))
        {
            store.DeleteBefore(moment, workspace.Run.Cancellation);
        }
    }

    private static long SizeOf(FileSystemInfo item) =>
        item switch
        {
            { Exists: false } or { LinkTarget: not null } => 0,
            FileInfo file => file.Length,
            DirectoryInfo folder => folder.EnumerateFileSystemInfos("*", Folders.Everything).Sum(SizeOf),
            _ => 0,
        };

    private HistoryStore StoreOf(string root) => new(workspace.Projects.Open(root).Root);
}

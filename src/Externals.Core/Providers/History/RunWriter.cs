using Externals.Platform;

namespace Externals.Providers;

/// <summary>Writes one run into one project's history. Nothing is written before the first change that the user would notice.</summary>
internal sealed class RunWriter(string root, Func<DateTime, string> header, CancellationToken cancellation)
{
    private readonly DateTime started = DateTime.UtcNow;
    private readonly Lazy<HistoryStore> store = new(() => new HistoryStore(root));
    private readonly List<(HistoryEntry Entry, Action<string> FillSlot)> waitingNotes = [];
    private readonly HashSet<int> changes = [];
    private readonly Dictionary<string, (int Number, EditedFile Edit)> lastEdits = [];
    private (string Folder, FileStream Busy)? open;
    private int lastNumber;

    public string Root => root;

    public HistoryStore Store => store.Value;

    /// <summary>Adds an entry, and gives the path of its slot, where nothing is yet.</summary>
    public (int Number, string Slot) Add(EntryKind kind, string stored, IReadOnlyList<string> values, Action<string>? fillSlot = null)
    {
        lock (changes)
        {
            var folder = Open();
            var entry = new HistoryEntry(++lastNumber, kind, stored, values);
            Write(folder, entry, fillSlot);
            changes.Add(entry.Number);
            return (entry.Number, HistoryStore.Numbered(folder, entry.Number));
        }
    }

    /// <summary>An edit that takes back the one before it, as after a failure, leaves no entry for either.</summary>
    public void AddEdit(string stored, EditedFile edit)
    {
        lock (changes)
        {
            if (lastEdits.Remove(stored, out var last) && edit.Reverses(last.Edit))
            {
                Cancel(last.Number);
                return;
            }

            lastEdits[stored] = (Add(EntryKind.Edited, stored, [], edit.WriteTo).Number, edit);
        }
    }

    public void AddNote(string stored, Action<string> fillSlot)
    {
        lock (changes)
        {
            var entry = new HistoryEntry(++lastNumber, EntryKind.Noted, stored, []);
            if (open is { Folder: var folder })
            {
                Write(folder, entry, fillSlot);
            }
            else
            {
                waitingNotes.Add((entry, fillSlot));
            }
        }
    }

    public void Cancel(int number)
    {
        lock (changes)
        {
            changes.Remove(number);
            Append(RunLog.Cancelled(number));
        }
    }

    /// <summary>Adds a line that is no entry.</summary>
    public void Append(string line)
    {
        lock (changes)
        {
            SharedFile.Append(Path.Join(Open(), RunLog.FileName), line);
        }
    }

    public void Close()
    {
        if (open is not var (folder, busy))
        {
            return;
        }

        busy.Dispose();
        Folders.TryDelete(busy.Name);
        if (changes.Count == 0)
        {
            Folders.TryDelete(folder);
            Folders.DeleteEmpty(Store.Folder, Path.GetDirectoryName(Store.Folder) ?? Store.Folder);
            return;
        }

        SharedFile.Append(Path.Join(folder, RunLog.FileName), RunLog.Footer(DateTime.UtcNow));
        DeleteExpired();
    }

    private static void Write(string folder, HistoryEntry entry, Action<string>? fillSlot)
    {
        fillSlot?.Invoke(HistoryStore.Numbered(folder, entry.Number));
        SharedFile.Append(Path.Join(folder, RunLog.FileName), RunLog.LineFor(entry));
    }

    private void DeleteExpired()
    {
        try
        {
            // It waits for no program that holds an old run: the next command has another try.
            using var impatient = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            impatient.CancelAfter(TimeSpan.FromSeconds(1));
            Store.DeleteBefore(DateTime.UtcNow - HistoryStore.Lifetime, impatient.Token);
        }
        catch (Exception error) when (error is OperationCanceledException || ExternalsException.IsExpected(error))
        {
            // This run is recorded, which is all that the user asked for.
        }
    }

    private string Open()
    {
        open ??= Store.StartRun(CancellationToken.None);
        var folder = open.Value.Folder;
        var file = new FileInfo(Path.Join(folder, RunLog.FileName));
        if (!file.Exists || file.Length == 0)
        {
            File.WriteAllText(file.FullName, header(started));
        }

        waitingNotes.ForEach(note => Write(folder, note.Entry, note.FillSlot));
        waitingNotes.Clear();
        return folder;
    }
}

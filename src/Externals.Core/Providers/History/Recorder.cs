using Externals.Model;
using Externals.Platform;

namespace Externals.Providers;

/// <summary>
/// Records what one command changes, so that it can be undone. It is reached through <see cref="Current"/>, because the changes are made
/// in every layer and on many threads. Only a removal depends on it: for anything else, a history that cannot be written is a warning.
/// </summary>
public sealed class Recorder : IDisposable
{
    private static readonly AsyncLocal<Recorder?> OfCommand = new();

    private readonly Run run;
    private readonly string command;
    private readonly object gate = new();
    private readonly List<RunWriter> writers = [];
    private readonly Dictionary<string, int?> created = new(RelativePath.Comparer);
    private readonly Dictionary<string, OpenSnapshot> snapshots = new(RelativePath.Comparer);
    private bool hasWarned;

    /// <summary>It is <see cref="Current"/> on this thread, and on those that it starts, until it is disposed of.</summary>
    public Recorder(Run run, string command)
    {
        this.run = run;
        this.command = command;
        OfCommand.Value = this;
        TextFile.EditListener = Edited;
    }

    /// <summary>Null in a command that is not recorded.</summary>
    public static Recorder? Current => OfCommand.Value;

    /// <inheritdoc cref="RunLog.IsUndo"/>
    public bool IsUndo { get; set; }

    /// <summary>From now on, changes in this main project are recorded.</summary>
    public void Watch(string root)
    {
        lock (gate)
        {
            if (!run.Reporter.IsRehearsal && !writers.Exists(writer => IsWithin(writer.Root, root)))
            {
                writers.Add(new RunWriter(root, started => RunLog.Header(started, command, IsUndo), run.Cancellation));
            }
        }
    }

    /// <summary>Tells the next command where to look for leftovers if this one is killed.</summary>
    public void Building(string folder)
    {
        if (Locate(folder) is var (writer, stored))
        {
            TryTo(() => writer.Append(RunLog.Building(stored)));
        }
    }

    /// <summary>Nothing that happens in a new checkout later in the run is recorded, since an undo takes all of it away.</summary>
    public Announcement Creating(string folder, bool folderStays, IReadOnlyList<string> kept) =>
        Announce(KindOfCreation(folderStays), folder, kept, number =>
        {
            lock (gate)
            {
                if (kept.Count == 0)
                {
                    created.TryAdd(folder, number);
                }
            }
        });

    /// <summary>Unlike a new checkout, one that comes back from the history is not all new, so its further changes are recorded.</summary>
    public Announcement PuttingBack(string folder, bool folderStays, IReadOnlyList<string> kept) =>
        Announce(KindOfCreation(folderStays), folder, kept);

    /// <summary>A main project is never taken away again, so its checkout is no run.</summary>
    public void CreatedMainProject(string root)
    {
        lock (gate)
        {
            created[root] = null;
        }
    }

    public Announcement? Renaming(string from, string to) => Locate(from) is { } old ? Announce(EntryKind.Renamed, to, [old.Stored]) : null;

    /// <summary>A checkout has been changed in its place. The values are for <see cref="IRewinder"/>.</summary>
    public void Moved(string folder, Scm scm, IReadOnlyList<string> values) => Add(EntryKind.Moved, folder, [$"{scm}", .. values]);

    /// <summary>The snapshot of a checkout that is about to change. The first call starts it; null if the change is not recorded.</summary>
    /// <param name="folder">The checkout.</param>
    /// <param name="scm">Whose <see cref="IRewinder"/> reads it.</param>
    /// <param name="start">Makes the snapshot, given its slot.</param>
    public T? SnapshotOf<T>(string folder, Scm scm, Func<string, T> start)
        where T : class, ICheckoutSnapshot
    {
        if ((Locate(folder) ?? LocateAbove(folder)) is not var (writer, stored))
        {
            return null;
        }

        OpenSnapshot? snapshot;
        lock (gate)
        {
            if (!snapshots.TryGetValue(folder, out snapshot))
            {
                snapshots[folder] = snapshot = new OpenSnapshot(writer, stored, scm, start);
            }
        }

        return TryTo(() => (T)snapshot.Start());
    }

    /// <summary>The snapshot that this command has of a checkout already; null if it has none.</summary>
    public ICheckoutSnapshot? StartedSnapshotOf(string folder)
    {
        lock (gate)
        {
            return snapshots.GetValueOrDefault(folder)?.IfStarted;
        }
    }

    /// <summary>The shelf for a folder or file that is about to be taken away. It fails if the history cannot be written.</summary>
    /// <returns>Null if there is nothing to keep, because this very command has made it.</returns>
    public Shelf? ShelfFor(string path)
    {
        FinishSnapshotsIn(path);
        if (Locate(path) is not var (writer, stored))
        {
            ForgetCreation(path);
            return null;
        }

        var (number, slot) = writer.Add(EntryKind.Removed, stored, []);
        void Finish() => TryTo(() => writer.Append(RunLog.Finished(number)));
        return new Shelf(slot, Finish, () => TryTo(() => writer.Cancel(number)), run.Cancellation);
    }

    /// <summary>To be called before a folder gets another path.</summary>
    public void FinishSnapshotsIn(string folder)
    {
        List<OpenSnapshot> inside;
        lock (gate)
        {
            var paths = snapshots.Keys.Where(path => IsWithin(folder, path)).ToList();
            inside = paths.ConvertAll(path => snapshots[path]);
            paths.ForEach(path => snapshots.Remove(path));
        }

        inside.ForEach(snapshot => TryTo(snapshot.Finish));
    }

    /// <summary>Records an edit. <see cref="TextFile.Edit"/> calls it by itself.</summary>
    public void Edited(string file, byte[]? before, byte[]? after)
    {
        if (Locate(file) is not var (writer, stored) || Transient.IsIn(stored))
        {
            return;
        }

        var edit = new EditedFile(before, after);
        var isInScmFolder = stored.StartsWith('/') || stored.Split('/').Any(ScmFolder.IsName);
        if (isInScmFolder && Path.GetFileName(file) != DefinitionFiles.LocalChoices)
        {
            TryTo(() => writer.AddNote(stored, edit.WriteTo));
        }
        else
        {
            TryTo(() => writer.AddEdit(stored, edit));
        }
    }

    public void Dispose()
    {
        OfCommand.Value = null;
        TextFile.EditListener = null;
        foreach (var snapshot in snapshots.Values)
        {
            TryTo(snapshot.Finish);
        }

        writers.ForEach(writer => TryTo(writer.Close));
    }

    private static bool IsWithin(string folder, string path) => !RelativePath.LeadsOutside(RelativePath.Between(folder, path));

    private static EntryKind KindOfCreation(bool folderStays) => folderStays ? EntryKind.Filled : EntryKind.Created;

    private Announcement Announce(EntryKind kind, string path, IReadOnlyList<string> values, Action<int?>? confirmed = null)
    {
        if (Locate(path) is not var (writer, _) || Add(kind, path, values) is not { } number)
        {
            return new Announcement(_ => confirmed?.Invoke(null), () => { });
        }

        void Confirm(Occupant? occupant)
        {
            confirmed?.Invoke(number);
            if (occupant is not null)
            {
                TryTo(() => writer.Append(RunLog.LineFor(number, occupant)));
            }
        }

        return new Announcement(Confirm, () => TryTo(() => writer.Cancel(number)));
    }

    private int? Add(EntryKind kind, string path, IReadOnlyList<string> values) =>
        Locate(path) is var (writer, stored) ? TryTo<int?>(() => writer.Add(kind, stored, values).Number) : null;

    /// <summary>The history that a path belongs to; null if it is in no project that is watched, or in a new checkout.</summary>
    private (RunWriter Writer, string Stored)? Locate(string path)
    {
        lock (gate)
        {
            for (var folder = path; folder is not null; folder = Path.GetDirectoryName(folder))
            {
                if (created.ContainsKey(folder))
                {
                    return null;
                }
            }

            foreach (var writer in writers)
            {
                if (writer.Store.ToStored(path) is { } stored)
                {
                    return (writer, stored);
                }
            }

            return null;
        }
    }

    /// <summary>The history of a main project that is one folder deep in this checkout.</summary>
    private (RunWriter Writer, string Stored)? LocateAbove(string checkout)
    {
        lock (gate)
        {
            var writer = writers.Find(writer => RelativePath.Between(checkout, writer.Root) != "" && IsWithin(checkout, writer.Root));
            return writer is null ? null : (writer, RelativePath.Between(writer.Root, checkout));
        }
    }

    private void ForgetCreation(string folder)
    {
        int? number;
        lock (gate)
        {
            created.Remove(folder, out number);
        }

        if (number is { } entry && Locate(folder) is var (writer, _))
        {
            TryTo(() => writer.Cancel(entry));
        }
    }

    private void TryTo(Action record) => TryTo(() =>
        {
            record();
            return true;
        });

    private T? TryTo<T>(Func<T> record)
    {
        try
        {
            return record();
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            if (!hasWarned && !run.Cancellation.IsCancellationRequested)
            {
                hasWarned = true;
                run.Reporter.Warn($"Not all of this command can be undone, because the history cannot be written: {error.Message}");
            }

            return default;
        }
    }
}

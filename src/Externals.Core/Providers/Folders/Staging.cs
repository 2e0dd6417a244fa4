using System.Collections.Concurrent;
using Externals.Model;
using Externals.Platform;

namespace Externals.Providers;

/// <summary>Builds a checkout beside its place and then renames it there, so that a failure or a kill never leaves half of one.</summary>
public sealed class Staging : IDisposable
{
    private static readonly ConcurrentDictionary<string, Staging> Open = new(StringComparer.Ordinal);

    private readonly Wanted wanted;
    private readonly CancellationToken cancellation;
    private readonly string anchor;
    private readonly string existingParent;
    private readonly FileLock held;
    private bool hasLeftovers;

    public Staging(Wanted wanted, CancellationToken cancellation)
    {
        this.wanted = wanted;
        this.cancellation = cancellation;

        // An empty destination may be a mount point or somebody's current folder, so it is filled and not replaced.
        anchor = wanted.IsMain && Directory.Exists(wanted.Folder) ? InnerAnchor(wanted.Folder) : wanted.Folder;
        existingParent = ExistingParent(anchor);
        held = Lock();
        hasLeftovers = Transient.Sweep(anchor).Count > 0;
        Folders.Delete(Transient.Arriving(anchor));
        Folder = Transient.Beside(anchor);
        Open[Folder] = this;
    }

    /// <summary>Where to build; nothing is there yet.</summary>
    public string Folder { get; }

    /// <summary>False where the SCM has put an external that is a single file straight into its place.</summary>
    public bool IsBuilt => Path.Exists(Folder);

    /// <summary>Whether this process is building a checkout in <paramref name="folder"/>, whoever seems to own it.</summary>
    public static bool IsBuilding(string folder) => Open.ContainsKey(folder);

    /// <summary>The nearest folder above <paramref name="path"/> that exists; it fails if a file stands where one would have to be made.</summary>
    public static string ExistingParent(string path) =>
        Path.GetDirectoryName(path) switch
        {
            null => path,
            var parent when Directory.Exists(parent) => parent,
            var parent when File.Exists(parent) => throw Occupied(parent),
            var parent => ExistingParent(parent),
        };

    /// <summary>Finishes or removes what a killed run left of putting <paramref name="folder"/> into place or deleting it. Its lock file gives it away.</summary>
    public static void Recover(string folder, CancellationToken cancellation)
    {
        string[] anchors =
        [
            folder,
            InnerAnchor(folder),
            .. Enum.GetValues<Scm>().Select(scm => Path.Join(folder, ScmFolder.NameOf(scm))),
        ];
        foreach (var anchor in anchors.Where(anchor => File.Exists(Transient.Lock(anchor))))
        {
            Recover(folder, anchor, cancellation);
        }
    }

    /// <summary>Like <see cref="Recover(string, CancellationToken)"/>, for a path that a killed run is known to have been at.</summary>
    public static void ClearUp(string path, CancellationToken cancellation)
    {
        // Whoever holds the lock has swept.
        if (Directory.Exists(Path.GetDirectoryName(path)) && !FileLock.IsTaken(Transient.Lock(path)))
        {
            Recover(path, path, cancellation);
        }
    }

    /// <summary>Whether a whole checkout is on its way into a folder, which the old one has left.</summary>
    public static bool IsArriving(string anchor) =>
        new DirectoryInfo(Transient.Arriving(anchor)) is { Exists: true, LinkTarget: null } arriving && Transient.IsSealed(arriving);

    /// <summary>Deletes a checkout, except for the paths in it that are to be kept. The caller has made sure that no work is lost.</summary>
    public static void Remove(string folder, IReadOnlyList<string> kept)
    {
        foreach (var leftover in TakeAway(folder, kept, null, CancellationToken.None))
        {
            Folders.Delete(leftover);
        }
    }

    /// <summary>Like <see cref="Remove"/>, but it is enough that the checkout is out of the way, and a shelf keeps it.</summary>
    /// <remarks>If <paramref name="afterwards"/> fails, the checkout comes back.</remarks>
    /// <returns>What is left under a hidden name, because it cannot be deleted yet.</returns>
    public static IReadOnlyList<string> TakeAway(
        string folder,
        IReadOnlyList<string> kept,
        Shelf? shelf,
        CancellationToken cancellation,
        Action? afterwards = null
    )
    {
        void Leave(Renames renames)
        {
            SetAside(folder, kept, folder, shelf, renames);
            shelf?.Finish();
            afterwards?.Invoke();
        }

        IReadOnlyList<string> leftovers;
        using (FileLock.Take(Transient.Lock(folder), cancellation))
        {
            Renames.AllOrNone(Leave, cancellation);
            leftovers = Transient.Sweep(folder);
        }

        if (leftovers.Count > 0)
        {
            AskForRecovery(folder);
        }

        return leftovers;
    }

    /// <summary>Whether what was built has something of its own where this path of the present folder is.</summary>
    public bool CollidesWith(string path)
    {
        var built = RelativePath.Under(Folder, path);
        var present = RelativePath.Under(wanted.Folder, path);
        if (RelativePath.Ancestors(path).Any(above => Folders.IsFileOrLink(RelativePath.Under(Folder, above))))
        {
            return true;
        }

        if (!Path.Exists(built) || !Path.Exists(present))
        {
            return false;
        }

        var isOnlyFolders = CanMerge(built, present) && !Folders.IsFileOrLink(present);
        return !isOnlyFolders || Entries(built).Any(entry => CollidesWith(RelativePath.Join(path, entry.Name)));
    }

    /// <summary>Puts what was built into its place. What was there is deleted only after that, and comes back if it fails.</summary>
    /// <param name="replace">Whether to delete what is there.</param>
    /// <param name="carried">Paths that stay where they are, and so end up in the new checkout.</param>
    /// <param name="shelf">Keeps what was there.</param>
    /// <returns>What is left under a hidden name, because it cannot be deleted yet.</returns>
    public IReadOnlyList<string> Commit(bool replace, IReadOnlyList<string> carried, Shelf? shelf = null)
    {
        Renames.AllOrNone(renames => TakePlace(replace, carried, shelf, renames), cancellation);
        var leftovers = Transient.Sweep(anchor);
        hasLeftovers = leftovers.Count > 0;
        return leftovers;
    }

    public void Dispose()
    {
        Open.TryRemove(Folder, out _);
        var isDeleted = Folders.TryDelete(Folder);
        held.Dispose();
        if (hasLeftovers || !isDeleted)
        {
            AskForRecovery(anchor);
        }

        Folders.DeleteEmpty(Path.GetDirectoryName(anchor), existingParent);
    }

    private static string InnerAnchor(string folder) => Path.Join(folder, ".checkout");

    private static void Recover(string folder, string anchor, CancellationToken cancellation)
    {
        var isClear = false;
        var held = FileLock.Take(Transient.Lock(anchor), cancellation);
        try
        {
            var leftovers = Transient.Sweep(anchor);
            FinishArrival(folder, anchor, cancellation);
            isClear = leftovers.Count == 0;
        }
        finally
        {
            held.Dispose();
            if (!isClear)
            {
                AskForRecovery(anchor);
            }
        }
    }

    private static void FinishArrival(string folder, string anchor, CancellationToken cancellation)
    {
        if (!IsArriving(anchor))
        {
            return;
        }

        // The SCM folder arrives last.
        if (ScmFolder.KindAt(folder) is not null)
        {
            Folders.TryDelete(Transient.Arriving(anchor));
            return;
        }

        Unload(Transient.Arriving(anchor), folder, new Renames(cancellation));
    }

    /// <summary>Leaves a lock file, as a kill does, so that <see cref="Recover(string, CancellationToken)"/> has another try at the leftovers.</summary>
    private static void AskForRecovery(string anchor)
    {
        try
        {
            File.Open(Transient.Lock(anchor), FileMode.CreateNew).Dispose();
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            // Another process has taken the lock, and sweeps.
        }
    }

    private static void Unload(string from, string to, Renames renames)
    {
        foreach (var move in Moves(from, to).ToList())
        {
            renames.Move(move.From, move.To);
        }

        // Only empty folders are left.
        Folders.TryDelete(from);
    }

    /// <summary>Renames what is to go, beside the locked <paramref name="anchor"/>, so that a kill leaves nothing half deleted.</summary>
    private static void SetAside(string folder, IReadOnlyList<string> kept, string anchor, Shelf? shelf, Renames renames)
    {
        foreach (var path in Doomed(folder, kept).ToList())
        {
            var isShelved = shelf?.Take(folder, path, renames) == true;
            if (!isShelved)
            {
                renames.Move(path, Transient.Beside(anchor));
            }
        }
    }

    /// <summary>The fewest files and folders that make up all of <paramref name="folder"/> but the kept paths.</summary>
    private static IEnumerable<string> Doomed(string folder, IReadOnlyList<string> kept)
    {
        if (!kept.Any(path => Path.Exists(RelativePath.Under(folder, path))))
        {
            return [folder];
        }

        var names = kept.ToHashSet(RelativePath.Comparer);
        var entries = Entries(folder).Where(entry => !names.Contains(entry.Name)).ToList();
        if (entries.Find(Folders.IsUnspellable) is { } unspellable)
        {
            throw new ExternalsException(
                ErrorId.FileAccessFailed,
                $"The name of '{unspellable.FullName}' is not UTF-8, so it cannot be deleted by itself. Move it elsewhere first."
            );
        }

        return entries.SelectMany(entry =>
            Folders.IsFileOrLink(entry.FullName) ? [entry.FullName] : Doomed(entry.FullName, Nesting.Within(entry.Name, kept))
        );
    }

    private static ExternalsException Occupied(string path) =>
        new(ErrorId.DestinationOccupied, $"'{path}' is in the way. Move it elsewhere, then run the command again.");

    /// <summary>The SCM folder comes last, so that a folder is a checkout until it is gone, and is none until it is whole.</summary>
    internal static IEnumerable<FileSystemInfo> Entries(string folder) =>
        new DirectoryInfo(folder).GetFileSystemInfos("*", Folders.Everything).OrderBy(entry => ScmFolder.IsName(entry.Name));

    /// <summary>One rename if nothing is there; otherwise the renames that fit the new files around the externals that are.</summary>
    internal static IEnumerable<(string From, string To)> Moves(string from, string to)
    {
        if (!Path.Exists(to))
        {
            return [(from, to)];
        }

        if (!CanMerge(from, to))
        {
            throw Occupied(to);
        }

        return Entries(from).SelectMany(entry => Moves(entry.FullName, Path.Join(to, entry.Name)));
    }

    private static bool CanMerge(string from, string to) =>
        !Folders.IsFileOrLink(from) && Directory.Exists(to) && ScmFolder.KindAt(to) is null;

    private void TakePlace(bool replace, IReadOnlyList<string> carried, Shelf? shelf, Renames renames)
    {
        var isEmptyFolder = !wanted.IsMain && Folders.IsVacant(wanted.Folder);
        if (Path.Exists(wanted.Folder) && (replace || isEmptyFolder))
        {
            SetAside(wanted.Folder, [.. wanted.OthersInside, .. carried], anchor, shelf, renames);
        }

        if (!Path.Exists(wanted.Folder))
        {
            shelf?.Finish();
            renames.Move(Folder, wanted.Folder);
            return;
        }

        var isFree = Directory.Exists(wanted.Folder) && Nesting.HoldsOnly(wanted.Folder, [.. wanted.Inner, .. carried]);
        if (!isFree)
        {
            throw Occupied(wanted.Folder);
        }

        // Whatever is in the way is found before the first of many renames, which the next run can carry on from the new name.
        _ = Moves(Folder, wanted.Folder).ToList();
        Transient.Seal(new DirectoryInfo(Folder));
        renames.Move(Folder, Transient.Arriving(anchor));
        shelf?.Finish();
        Unload(Transient.Arriving(anchor), wanted.Folder, renames);
    }

    private FileLock Lock()
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                Directory.CreateDirectory(Path.GetDirectoryName(anchor) ?? anchor);
                return FileLock.Take(Transient.Lock(anchor), cancellation);
            }
            catch (DirectoryNotFoundException) when (attempt < 3)
            {
                // A neighbour that failed has just removed the empty parent.
            }
        }
    }
}

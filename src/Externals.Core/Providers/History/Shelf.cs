using Externals.Model;
using Externals.Platform;

namespace Externals.Providers;

/// <summary>The place in the history that takes one folder, or the parts of it that go, instead of their being deleted.</summary>
/// <param name="slot">Stands for the folder.</param>
/// <param name="finish">Records that all the parts have left.</param>
/// <param name="cancel">Strikes the entry out.</param>
/// <param name="cancellation">Ends a copy.</param>
public sealed class Shelf(string slot, Action finish, Action cancel, CancellationToken cancellation) : IDisposable
{
    /// <summary>Is told when a part cannot be kept. Unless it throws, that part is deleted all the same.</summary>
    public Action<Exception> OnFailure { get; set; } = _ => { };

    /// <summary>Moves what a slot holds back to its folder, around the externals and files that have stayed there.</summary>
    public static void PutBack(string slot, string folder, CancellationToken cancellation)
    {
        MoveBack(folder, () => Staging.Moves(slot, folder), cancellation);
        Folders.TryDelete(slot);
    }

    /// <summary>Like <see cref="PutBack"/>, after a removal that was killed. A part whose place has been taken stays in the slot.</summary>
    public static void TakeBack(string slot, string folder, CancellationToken cancellation)
    {
        // The SCM folder leaves last, so one that is in both places shows that the folder is whole.
        var isWhole = ScmFolder.KindAt(slot) is not null && ScmFolder.KindAt(folder) is not null;
        if (Path.Exists(slot) && !isWhole)
        {
            MoveBack(folder, () => MovesToFreePlaces(slot, folder), cancellation);
        }
    }

    /// <summary>Fails, as <see cref="PutBack"/> would, if something is in the way.</summary>
    public static void EnsureRoom(string slot, string folder) => _ = Staging.Moves(slot, folder).ToList();

    /// <summary>Whether a slot holds anything but the folders that were made to receive it.</summary>
    public static bool HoldsAnything(string slot) =>
        Folders.IsFileOrLink(slot)
        || (Directory.Exists(slot) && Directory.EnumerateFileSystemEntries(slot, "*", Folders.Everything).Any(HoldsAnything));

    /// <summary>Takes one part of the folder. If that had to be copied, the result is false and the caller deletes the original.</summary>
    public bool Take(string folder, string part, Renames renames)
    {
        var destination = RelativePath.Under(slot, RelativePath.Between(folder, part));
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(destination) ?? slot);
            var isRenamed = TryRename(part, destination, renames);
            if (!isRenamed)
            {
                Copy(part, destination, renames);
            }

            return isRenamed;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            OnFailure(error);
            return false;
        }
    }

    /// <summary>To be called when all the parts have left. Until then, the next command after a kill brings them back.</summary>
    public void Finish() => finish();

    /// <summary>A removal that failed, and was taken back, leaves nothing in the history.</summary>
    public void Dispose()
    {
        if (!HoldsAnything(slot))
        {
            Folders.TryDelete(slot);
            cancel();
        }
    }

    private static void MoveBack(string folder, Func<IEnumerable<(string From, string To)>> moves, CancellationToken cancellation)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder) ?? folder);
        using var held = FileLock.Take(Transient.Lock(folder), cancellation);
        Renames.AllOrNone(
            renames =>
            {
                foreach (var (from, to) in moves().ToList())
                {
                    var isRenamed = TryRename(from, to, renames);
                    if (!isRenamed)
                    {
                        var copy = Transient.Beside(folder);
                        FolderCopy.Copy(from, copy, cancellation);
                        renames.Move(copy, to);
                    }
                }
            },
            cancellation
        );
    }

    private static IEnumerable<(string From, string To)> MovesToFreePlaces(string from, string to)
    {
        if (!Path.Exists(to))
        {
            return [(from, to)];
        }

        if (Folders.IsFileOrLink(from) || Folders.IsFileOrLink(to))
        {
            return [];
        }

        return Staging.Entries(from).SelectMany(entry => MovesToFreePlaces(entry.FullName, Path.Join(to, entry.Name)));
    }

    /// <summary>False where the two lie on different file systems.</summary>
    private static bool TryRename(string from, string to, Renames renames)
    {
        try
        {
            renames.Move(from, to);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    // It gets its name only when it is whole, so that a kill leaves no half that passes for the folder.
    private void Copy(string part, string destination, Renames renames)
    {
        var copy = slot + ".part";
        Folders.Delete(copy);
        try
        {
            FolderCopy.Copy(part, copy, cancellation);
            renames.Move(copy, destination);
        }
        finally
        {
            Folders.TryDelete(copy);
        }
    }
}

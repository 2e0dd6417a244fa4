using Externals.Definitions;
using Externals.Files;

namespace Externals.Checkouts;

/// <summary>Builds a checkout beside its place and then renames it there, so that a failure or a kill never leaves half of one.</summary>
public sealed class Staging : IDisposable
{
    private readonly Wanted wanted;
    private readonly string anchor;
    private readonly string existingParent;
    private readonly IDisposable held;

    public Staging(Wanted wanted, CancellationToken cancellation)
    {
        this.wanted = wanted;

        // An empty destination may be a mount point or somebody's current folder, so it is filled and not replaced.
        anchor = wanted.IsMain && Directory.Exists(wanted.Folder) ? Path.Join(wanted.Folder, "checkout") : wanted.Folder;
        var parent = Path.GetDirectoryName(anchor)!;
        for (existingParent = parent; !Directory.Exists(existingParent) && Path.GetDirectoryName(existingParent) is { } above;)
        {
            existingParent = above;
        }

        held = Lock(parent, cancellation);
        Transient.Sweep(anchor);
        Folder = Transient.Beside(anchor);
    }

    /// <summary>Where to build; nothing is there yet.</summary>
    public string Folder { get; }

    /// <summary>Deletes a checkout, except for the guests in it. The caller has made sure that no work is lost.</summary>
    public static void Remove(string folder, IReadOnlyList<string> guests)
    {
        if (!guests.Any(guest => Path.Exists(RelativePath.Under(folder, guest))))
        {
            var discarded = Transient.Beside(folder);
            Folders.Move(folder, discarded);
            Folders.Delete(discarded);
            return;
        }

        foreach (var entry in Entries(folder).Where(entry => !guests.Contains(entry.Name, RelativePath.Comparer)))
        {
            Remove(entry.FullName, Folders.IsLink(entry) ? [] : Nesting.Within(entry.Name, guests));
        }
    }

    /// <summary>Removes the folders that held nothing but a checkout that has gone. In Subversion an empty folder may be versioned, so it stays.</summary>
    public static void RemoveEmptyParents(string folder, Project owner) =>
        Folders.DeleteEmpty(Path.GetDirectoryName(folder), owner.Scm == Scm.Svn ? folder : owner.Folder);

    /// <summary>Puts what was built into its place, where with <paramref name="replace"/> it takes that of what is there.</summary>
    public void Commit(bool replace)
    {
        if (Path.Exists(wanted.Folder) && (replace || (!wanted.IsMain && Folders.IsVacant(wanted.Folder))))
        {
            Remove(wanted.Folder, wanted.Guests);
        }

        if (Path.Exists(wanted.Folder) && (!Directory.Exists(wanted.Folder) || !Nesting.HoldsOnly(wanted.Folder, wanted.Inner)))
        {
            throw Occupied(wanted.Folder);
        }

        var moves = Moves(Folder, wanted.Folder).ToList();
        moves.ForEach(move => Folders.Move(move.From, move.To));
    }

    public void Dispose()
    {
        Folders.TryDelete(Folder);
        held.Dispose();
        Folders.DeleteEmpty(Path.GetDirectoryName(anchor), existingParent);
    }

    private static ExternalsException Occupied(string path) =>
        new(ErrorId.DestinationOccupied, $"'{path}' is in the way. Move it elsewhere, then run the command again.");

    /// <summary>The SCM folder comes last, so that a folder is a checkout until it is gone, and is none until it is whole.</summary>
    private static IEnumerable<FileSystemInfo> Entries(string folder) =>
        new DirectoryInfo(folder).GetFileSystemInfos("*", Folders.Everything).OrderBy(entry => ScmFolder.IsName(entry.Name));

    /// <summary>One rename if nothing is there; otherwise the renames that fit the new files around the externals that are.</summary>
    private static IEnumerable<(string From, string To)> Moves(string from, string to) =>
        !Path.Exists(to) ? [(from, to)]
        : Directory.Exists(from) && new FileInfo(from).LinkTarget is null && Directory.Exists(to) && ScmFolder.KindAt(to) is null
            ? Entries(from).SelectMany(entry => Moves(entry.FullName, Path.Join(to, entry.Name)))
            : throw Occupied(to);

    private IDisposable Lock(string parent, CancellationToken cancellation)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                Directory.CreateDirectory(parent);
                return FileLock.Take(Transient.Lock(anchor), cancellation);
            }
            catch (DirectoryNotFoundException) when (attempt < 3)
            {
                // A neighbour that failed has just removed the empty parent.
            }
        }
    }
}

using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>Tells what a run put into a folder, and what its undo may take away, from what has come there since.</summary>
internal sealed class CreatedFolder(Scms scms, StoredRun stored, HistoryEntry entry, string folder, IReadOnlyList<Definition> later)
{
    /// <summary>What was there before the run, and the externals that others have put inside since.</summary>
    public IReadOnlyList<string> Kept { get; } = [.. entry.Values.Union(new Layout(later).At(folder, entry.Path).OthersInside)];

    private Wanted Place => new(folder, null, null);

    public bool IsGone() => Directory.Exists(folder) ? Nesting.HoldsOnly(folder, Kept) : !Path.Exists(folder);

    public void EnsureSameRepository()
    {
        if (entry.Occupant is not { Scm: { } scm, Url: { Length: > 0 } url } || ScmFolder.KindAt(folder) is null)
        {
            return;
        }

        var made = new Wanted(folder, scm, url);
        var checkout = scms.Observe(made);
        var mismatch = checkout is { Presence: Presence.Checkout, Url: not null } ? Mismatch.Between(made, checkout) : null;
        if (mismatch is { Kind: MismatchKind.Scm or MismatchKind.Repository })
        {
            throw new ExternalsException(
                ErrorId.NotCheckedOut,
                $"Another checkout has taken its place: it {mismatch.Text}. Undo the run that did that first, or move it elsewhere."
            );
        }
    }

    public void EnsureNoWork()
    {
        if (!IsGone() && !IsUntouchedExport())
        {
            new WorkGuard(scms) { Kept = Kept }.EnsureNoWork(Place, "Removing it again");
        }
    }

    /// <summary>The ignored files that stay for the checkout which comes back, as they do in any replacement.</summary>
    public IEnumerable<string> FilesToCarry()
    {
        var removal = stored.Log.NotUndone.LastOrDefault(other =>
            other.Kind == EntryKind.Removed && other.Number < entry.Number && other.IsAt(entry.Path)
        );
        var slot = removal is null ? null : stored.SlotOf(removal);
        if (slot is null || ScmFolder.KindAt(slot) is null || scms.Observe(Place) is not { Presence: Presence.Checkout } checkout)
        {
            return [];
        }

        var nested = Nesting.CheckoutsIn(folder).ToList();
        bool GoesWithNested(string path) =>
            Nesting.Within(path, nested).Count > 0 || RelativePath.Ancestors(path).Append(path).Any(nested.Contains);
        bool Collides(string path) =>
            Path.Exists(RelativePath.Under(slot, path))
            || RelativePath.Ancestors(path).Select(above => RelativePath.Under(slot, above)).Any(IsNoPlainFolder);
        return scms[checkout.Scm].IgnoredFiles(Place).Where(path => !Transient.IsIn(path) && !GoesWithNested(path) && !Collides(path));
    }

    private static bool IsNoPlainFolder(string path) => Folders.IsFileOrLink(path) || ScmFolder.KindAt(path) is not null;

    /// <summary>Exported files are in no SCM, so only their times show that nobody has worked on them since the run.</summary>
    private bool IsUntouchedExport()
    {
        if (entry.Occupant is not { Scm: null } || ScmFolder.KindAt(folder) is not null)
        {
            return false;
        }

        var top = new DirectoryInfo(folder);
        var everything = new EnumerationOptions { AttributesToSkip = 0, RecurseSubdirectories = true };
        IEnumerable<FileSystemInfo> items = top.Exists ? top.EnumerateFileSystemInfos("*", everything) : [new FileInfo(folder)];
        return items.All(item => item.LastWriteTimeUtc <= stored.Log.Ended);
    }
}

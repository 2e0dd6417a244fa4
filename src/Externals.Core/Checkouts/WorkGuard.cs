using Externals.Files;

namespace Externals.Checkouts;

/// <summary>Stands before every deletion of a checkout.</summary>
public sealed class WorkGuard(Scms scms)
{
    private const int FilesNamed = 5;

    /// <summary>Fails, naming it, if anything in the folder or in a checkout inside it exists nowhere else.</summary>
    public void EnsureNoWork(Wanted place, string intent)
    {
        if (Find(place, "").ToList() is { Count: > 0 } work)
        {
            throw new ExternalsException(
                ErrorId.WorkWouldBeLost,
                $"{intent} would lose work: {string.Join("; ", work)}. Commit and push it, or pass -Force to discard it."
            );
        }
    }

    public static string Describe(IReadOnlyList<FileChange> changes) =>
        string.Join(
            ", ",
            changes
                .Take(FilesNamed)
                .Select(change => $"{RelativePath.Shown(change.Path)} ({change.Kind.ToString().ToLowerInvariant()})")
        ) + (changes.Count > FilesNamed ? $" and {changes.Count - FilesNamed} more" : "");

    private IEnumerable<string> Find(Wanted place, string path)
    {
        var where = path.Length == 0 ? "" : $"in {path}, ";
        var checkout = scms.Observe(place);
        if (checkout.Presence != Presence.Checkout)
        {
            return checkout.Presence switch
            {
                Presence.Files => [where + "files that are in no checkout"],
                Presence.Unreadable => [$"{where}a checkout that cannot be examined ({checkout.Problem!.Message})"],
                _ => [],
            };
        }

        // Of the inner externals that are no checkouts, file externals are their holder's to report.
        var inner = checkout.IsFile
            ? []
            : Nesting
                .CheckoutsIn(place.Folder)
                .Union(place.Inner.Where(other => Directory.Exists(RelativePath.Under(place.Folder, other))))
                .ToList();
        var work = scms[checkout.Scm].FindWork(place);
        var changes = Nesting.OwnChanges(place.Folder, work.Changes, inner);
        IEnumerable<string> own =
        [
            .. changes.Count > 0 ? [Describe(changes)] : Array.Empty<string>(),
            .. work.Unpushed > 0
                ? [$"{work.Unpushed} unpushed commit(s) on {checkout.Branch ?? "a detached HEAD"}"]
                : Array.Empty<string>(),
            .. work.Other ?? [],
        ];
        return own.Select(item => where + item)
            .Concat(
                inner
                    .Where(other =>
                        !RelativePath
                            .Ancestors(other)
                            .Any(above =>
                                inner.Contains(above) && ScmFolder.KindAt(RelativePath.Under(place.Folder, above)) is not null
                            )
                    )
                    .SelectMany(other =>
                        Find(
                            new Wanted(RelativePath.Under(place.Folder, other), null, null)
                            {
                                Inner = Nesting.Within(other, place.Inner),
                            },
                            RelativePath.Join(path, other)
                        )
                    )
            );
    }
}

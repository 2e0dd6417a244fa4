using Externals.Model;
using Externals.Providers;

namespace Externals.Sync;

/// <summary>Stands before every deletion of a checkout. A folder holds work unless it is shown that a server has all of it.</summary>
public sealed class WorkGuard(Scms scms)
{
    private const int FilesNamed = 5;

    private readonly HashSet<string> kept = [];

    /// <summary>Whether what the checkout believes of its servers is checked with them, which may download commits.</summary>
    public bool AsksServers { get; init; }

    /// <summary>Files and folders that stay when the folder is removed, relative to it. A change to one is not lost.</summary>
    public IEnumerable<string> Kept
    {
        init => kept = value.ToHashSet(RelativePath.Comparer);
    }

    /// <summary>Fails, naming it, if anything in the folder or in a checkout inside it exists nowhere else.</summary>
    public void EnsureNoWork(Wanted place, string intent)
    {
        var found = Examine(place, "").ToList();
        var work = found.SelectMany(part => part.Work.Select(part.Locate)).ToList();
        if (work.Count == 0 && AsksServers)
        {
            work.AddRange(found.SelectMany(part => MissingOnServers(part).Select(part.Locate)));
        }

        if (work.Count > 0)
        {
            // Nothing commits a file external that is on its way out.
            var advice = found[0].Checkout.IsFile
                ? "Move the file elsewhere to keep it, or pass -Force, which can be undone."
                : "Commit and push what you need and clear away the rest, or pass -Force, which can be undone.";
            throw new ExternalsException(ErrorId.WorkWouldBeLost, $"{intent} would lose work: {string.Join("; ", work)}. {advice}");
        }
    }

    public static string Describe(IReadOnlyList<FileChange> changes) =>
        Name([.. changes.Select(change => $"{RelativePath.Shown(change.Path)} ({change.Kind.ToString().ToLowerInvariant()})")]);

    /// <summary>The first few of a list, and how many more there are.</summary>
    public static string Name(IReadOnlyList<string> items) =>
        string.Join(", ", items.Take(FilesNamed)) + (items.Count > FilesNamed ? $" and {items.Count - FilesNamed} more" : "");

    private static List<string> InnerFolders(Wanted place, Checkout checkout)
    {
        // Of the inner externals that are no checkouts, file externals are their holder's to report.
        if (checkout.IsFile)
        {
            return [];
        }

        var defined = place.Inner.Where(other => Directory.Exists(RelativePath.Under(place.Folder, other)));
        return [.. Nesting.CheckoutsIn(place.Folder).Union(defined)];
    }

    private bool Stays(string path) => RelativePath.Ancestors(path).Append(path).Any(kept.Contains);

    private IReadOnlyList<string> MissingOnServers(Part part)
    {
        var history = part.Checkout.Presence == Presence.Checkout ? scms[part.Checkout.Scm].LocalHistory : null;
        return history?.FindWorkMissingOnServers(part.Place) ?? [];
    }

    /// <summary>The folder itself, and then each checkout in it.</summary>
    private IEnumerable<Part> Examine(Wanted place, string path)
    {
        var checkout = scms.Observe(place);
        if (checkout.Presence != Presence.Checkout)
        {
            string[] reasons = checkout switch
            {
                { Presence: Presence.Files } => ["files that are in no checkout"],
                { Problem: { } problem } => [$"a checkout that cannot be examined ({problem.Message})"],
                _ => [],
            };
            return [new Part(place, path, checkout, reasons)];
        }

        var inner = InnerFolders(place, checkout);
        var checkouts = inner.FindAll(other => ScmFolder.KindAt(RelativePath.Under(place.Folder, other)) is not null);
        var parts = new List<Part> { new(place, path, checkout, OwnWork(place, path, checkout, inner)) };
        var outermost = inner.Where(other => !RelativePath.Ancestors(other).Any(checkouts.Contains));
        foreach (var other in outermost.Where(other => !Stays(RelativePath.Join(path, other))))
        {
            var folder = new Wanted(RelativePath.Under(place.Folder, other), null, null)
            {
                Inner = Nesting.Within(other, place.Inner),
            };
            parts.AddRange(Examine(folder, RelativePath.Join(path, other)));
        }

        return parts;
    }

    private List<string> OwnWork(Wanted place, string path, Checkout checkout, List<string> inner)
    {
        var work = scms[checkout.Scm].FindWork(place);
        var changes = Nesting
            .OwnChanges(place.Folder, work.Changes, inner)
            .Where(change => !Stays(RelativePath.Join(path, change.Path)))
            .ToList();
        var phrases = new List<string>();
        if (changes.Count > 0)
        {
            phrases.Add(Describe(changes));
        }

        if (work.Unpushed > 0)
        {
            phrases.Add($"{work.Unpushed} unpushed commit(s) on {checkout.Branch ?? "a detached HEAD"}");
        }

        return [.. phrases, .. work.Other ?? []];
    }

    private sealed record Part(Wanted Place, string Path, Checkout Checkout, IReadOnlyList<string> Work)
    {
        public string Locate(string work) => Path.Length == 0 ? work : $"in {Path}, {work}";
    }
}

using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Manifests;

/// <summary>
/// The paths at which a project's manifest has had checkouts, one a line in its SCM folder. With it an external is still known
/// as an orphan after the update that dropped it, or when plain git or svn did the update.
/// </summary>
internal static class CheckoutList
{
    public static IReadOnlyList<string> Read(Project owner) => Read(owner.Folder, owner.Scm);

    public static IReadOnlyList<string> Read(string folder, Scm? scm)
    {
        if (FileIn(folder, scm) is not { } file || TextFile.Read(file) is not { } document)
        {
            return [];
        }

        var paths = document.Lines.Select(line => line.Text);
        return [.. paths.Where(path => SafePath.Objection(path, OperatingSystem.IsWindows()) is null)];
    }

    public static void Add(Project owner, IEnumerable<string> paths, CancellationToken cancellation)
    {
        var missing = paths.Except(Read(owner)).ToList();
        if (missing.Count > 0 && FileOf(owner) is { } file)
        {
            TextFile.Edit(file, document => AppendMissing(document, missing), cancellation);
        }
    }

    public static void Remove(Project owner, string path, CancellationToken cancellation)
    {
        if (FileOf(owner) is { } file)
        {
            TextFile.Edit(file, document => document.Lines.RemoveAll(line => line.Text == path), cancellation, deleteIfEmpty: true);
        }
    }

    private static void AppendMissing(TextDocument document, IEnumerable<string> paths)
    {
        var missing = paths.Except(document.Lines.Select(line => line.Text)).ToList();
        foreach (var path in missing)
        {
            document.Append(path);
        }
    }

    private static string? FileOf(Project owner) => FileIn(owner.Folder, owner.Scm);

    private static string? FileIn(string folder, Scm? scm) =>
        ScmFolder.Find(folder, scm) is { } state ? Path.Join(state, "externals-checkouts") : null;
}

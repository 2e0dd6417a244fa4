using Externals.Model;
using Externals.Operations;

namespace Externals.Commands;

/// <summary>Finds the projects of folders that were piped in, and of files, which may be file externals.</summary>
internal static class PipedFolders
{
    /// <summary>A folder that the project at <paramref name="start"/> does not define belongs to the project around it.</summary>
    public static IEnumerable<(string Root, string Path)> Locate(Workspace workspace, IReadOnlyList<string> folders, string start)
    {
        var nearRoot = workspace.Projects.FindRoot(start);
        var defined = nearRoot is null ? [] : workspace.Sources.ReadTree(workspace.Projects.Open(nearRoot), recurse: true).Definitions;
        var byFolder = defined.ToLookup(definition => definition.FullName, RelativePath.Comparer);
        var places = new List<(string Root, string Path)>();
        foreach (var folder in folders)
        {
            workspace.Run.Attempt(Path.GetFileName(folder), folder, () =>
            {
                var root = byFolder[folder].FirstOrDefault()?.Owner.Root ?? workspace.Projects.RequireRoot(folder);
                places.Add((root, RelativePath.Shown(RelativePath.Between(root, folder))));
            });
        }

        return places;
    }
}

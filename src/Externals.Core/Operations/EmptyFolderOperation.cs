using Externals.Checkouts;
using Externals.Files;

namespace Externals.Operations;

/// <summary>Puts a marker into empty folders, which git would otherwise not keep.</summary>
public sealed class EmptyFolderOperation(Workspace workspace)
{
    private const string Marker = ".emptydir";

    public void Mark(string top)
    {
        if (!Directory.Exists(top))
        {
            throw new ExternalsException(ErrorId.PathNotFound, $"The folder '{top}' does not exist.");
        }

        var reading = workspace.Projects.FindRoot(top) is { } root
            ? workspace.Sources.Read([workspace.Projects.Open(root)], recurse: false)
            : null;
        reading?.ReportProblems(workspace.Reporter);
        var externals = (reading?.Definitions ?? []).Select(definition => definition.FullName).ToHashSet(RelativePath.Comparer);
        if (!top.Split(Path.DirectorySeparatorChar).Any(ScmFolder.IsName))
        {
            Visit(top, externals);
        }
    }

    private void Visit(string folder, HashSet<string> externals) => workspace.Run.Attempt(folder, folder, () =>
        {
            foreach (
                var child in Nesting
                    .Subfolders(folder)
                    .Select(child => child.FullName)
                    .Where(child => !externals.Contains(child))
                    .Order(StringComparer.Ordinal)
            )
            {
                var marker = new FileInfo(Path.Join(child, Marker));
                if (!Folders.IsVacant(child))
                {
                    Visit(child, externals);
                }
                else if (workspace.Reporter.Approve(marker.FullName, "Create"))
                {
                    marker.Open(FileMode.CreateNew).Dispose();
                    workspace.Reporter.Emit(marker);
                }
            }
        });
}

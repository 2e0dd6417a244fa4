using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Operations;

/// <summary>Puts a marker into empty folders, which git would otherwise not keep.</summary>
public sealed class EmptyFolderOperation(Workspace workspace)
{
    private const string Marker = ".emptydir";

    public void Mark(string top)
    {
        if (!Directory.Exists(top))
        {
            throw new ExternalsException(ErrorId.PathNotFound, $"The folder '{top}' does not exist. Check -Path.");
        }

        var externals = ExternalFolders(top);
        if (!top.Split(Path.DirectorySeparatorChar).Any(ScmFolder.IsName))
        {
            Visit(top, externals);
        }
    }

    /// <summary>The folders of the externals of the project that holds <paramref name="folder"/>, if one does.</summary>
    private HashSet<string> ExternalFolders(string folder)
    {
        var root = workspace.Projects.FindRoot(folder);
        if (root is null)
        {
            return [];
        }

        var reading = workspace.Sources.Read([workspace.Projects.Open(root)], recurse: false);
        reading.ReportProblems(workspace.Reporter);
        return reading.Definitions.Select(definition => definition.FullName).ToHashSet(RelativePath.Comparer);
    }

    private void Visit(string folder, HashSet<string> externals) => workspace.Run.Attempt(folder, folder, () =>
        {
            var children = Nesting
                .Subfolders(folder)
                .Select(child => child.FullName)
                .Where(child => !externals.Contains(child))
                .Order(StringComparer.Ordinal);
            foreach (var child in children)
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

using Externals.Model;
using Externals.Platform;
using Externals.Providers;

namespace Externals.Git;

/// <summary>
/// Checks that a colleague can fetch the commits that a checkout records for its submodules, and that those record in turn.
/// </summary>
internal sealed class FetchableSubmodules(GitProgram git, string parent)
{
    public void Ensure(string path, string commit)
    {
        var section = TextFile.Read(Path.Join(parent, GitModulesFile.FileName)) is { } document
            ? new GitModulesFile(document, GitModulesFile.FileName).Find(path)
            : null;
        var folder = RelativePath.Under(parent, path);
        if (ScmFolder.Find(folder, Scm.Git) is not null)
        {
            EnsureServerHas(git, folder, section?["url"], commit);
            foreach (var inner in Recorded(folder, commit))
            {
                new FetchableSubmodules(git, folder).Ensure(inner.Path, inner.Id);
            }

            return;
        }

        // One that was deinitialised still has its history. With none, the commit was not made here.
        var history = SubmoduleHistory.In(parent).FirstOrDefault(history => history.Name == section?.Name);
        if (history is not null)
        {
            EnsureServerHas(git.InGitFolders(), history.GitFolder, section?["url"], commit);
        }
    }

    private static void EnsureServerHas(GitProgram git, string folder, string? url, string commit)
    {
        var remote = git.Read(folder, reader => GitState.Read(reader, url)).Remote
            ?? throw new ExternalsException(
                ErrorId.RevisionNotFound,
                $"The submodule in '{folder}' has no remote. Add one there, and push to it with git."
            );
        new ServerHistory(git, folder, remote.Name).EnsureHas(commit);
    }

    private List<GitTreeNode> Recorded(string folder, string commit)
    {
        var hasSubmodules = git.Ask(folder, "cat-file", "-e", $"{commit}:{GitModulesFile.FileName}") is not null;
        return hasSubmodules ? GitTreeNode.List(git, folder, commit, withSizes: false).FindAll(node => node.Type == "commit") : [];
    }
}

using System.Text;
using Externals.Model;
using Externals.Platform;

namespace Externals.Git;

/// <summary>Commits and tags.</summary>
internal sealed class GitPublisher(GitProgram git, string folder)
{
    public string? Commit(string message) => new GitCommitter(git, folder).Commit(message);

    /// <summary>Builds the commit in an index of its own, so that the work tree, the index and the branch stay as they are.</summary>
    public StepResult Tag(TagRequest request, IReadOnlyList<Replacement> replacements)
    {
        var state = git.Read(folder, reader => GitState.Read(reader, null));
        EnsureNewTag(request.Name, state);

        using var scratch = new ScratchFolder();
        var index = scratch["index"];
        var message = Encoding.UTF8.GetBytes(request.Message);
        git.Local(folder, ["read-tree", "HEAD"], null, index);
        foreach (var (_, path, content) in replacements)
        {
            var blob = git.Local(folder, ["hash-object", "-w", "--stdin", $"--path={path}"], content);
            git.Local(folder, ["update-index", "--add", "--cacheinfo", $"100644,{blob},{path}"], null, index);
        }

        var tree = git.Local(folder, ["write-tree"], null, index);
        var commit = git.Local(folder, ["commit-tree", "-p", "HEAD", tree], message);
        git.Local(folder, ["tag", "--annotate", "--file=-", "--", request.Name, commit], message);
        return new StepResult(
            ExternalAction.Tagged,
            commit,
            state.Remote is null ? request.Name : $"to share it: git push {state.Remote.Name} {request.Name}"
        );
    }

    private void EnsureNewTag(string name, GitState state)
    {
        var refName = GitState.Tags + name;
        var isValid = git.Ask(folder, "check-ref-format", refName) is not null;
        if (!isValid)
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                $"'{name}' is no valid name for a git tag. Choose one such as v1.0."
            );
        }

        if (state.Remote is { } remote)
        {
            var remoteTags = new RemoteRefs(git, new Wanted(folder, Scm.Git, null), remote).List(refName);
            if (remoteTags.ContainsKey(refName))
            {
                throw new ExternalsException(
                    ErrorId.TagExists,
                    $"The tag '{name}' already exists on the remote. Choose another name."
                );
            }
        }

        var localTag = git.Ask(folder, "rev-parse", "--verify", "--quiet", refName);
        if (localTag is not null)
        {
            throw new ExternalsException(ErrorId.TagExists, $"The tag '{name}' already exists. Choose another name.");
        }
    }
}

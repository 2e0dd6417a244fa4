using System.Text;
using Externals.Checkouts;
using Externals.Definitions;
using Externals.Files;

namespace Externals.Git;

/// <summary>Commits and tags.</summary>
internal sealed class GitPublisher(GitProgram git, string folder)
{
    public string? Commit(string message) => new GitCommitter(git, folder).Commit(message);

    /// <summary>Builds the commit in an index of its own, so that the work tree, the index and the branch stay as they are.</summary>
    public Arrival Tag(TagRequest request, IReadOnlyList<Replacement> replacements)
    {
        var (state, name) = (State(), GitState.Tags + request.Name);
        if (git.Ask(folder, "check-ref-format", name) is null)
        {
            throw new ExternalsException(ErrorId.InvalidArgument, $"'{request.Name}' is no valid name for a git tag.");
        }

        var isOnRemote =
            state.Remote is { } remote && new RemoteRefs(git, new Wanted(folder, Scm.Git, null), remote).List(name).ContainsKey(name);
        if (isOnRemote || git.Ask(folder, "rev-parse", "--verify", "--quiet", name) is not null)
        {
            throw new ExternalsException(
                ErrorId.TagExists,
                $"The tag '{request.Name}' already exists{(isOnRemote ? " on the remote" : "")}. Choose another name."
            );
        }

        using var scratch = new ScratchFolder();
        var (index, message) = (scratch["index"], Encoding.UTF8.GetBytes(request.Message));
        git.Local(folder, ["read-tree", "HEAD"], null, index);
        foreach (var (_, path, content) in replacements)
        {
            var blob = git.Local(folder, ["hash-object", "-w", "--stdin", $"--path={path}"], content);
            git.Local(folder, ["update-index", "--add", "--cacheinfo", $"100644,{blob},{path}"], null, index);
        }

        var commit = git.Local(folder, ["commit-tree", "-p", "HEAD", git.Local(folder, ["write-tree"], null, index)], message);
        git.Local(folder, ["tag", "--annotate", "--file=-", "--", request.Name, commit], message);
        return new Arrival(
            ExternalAction.Tagged,
            commit,
            state.Remote is null ? request.Name : $"to share it: git push {state.Remote.Name} {request.Name}"
        );
    }

    private GitState State() => git.Read(folder, reader => GitState.Read(reader, null));
}

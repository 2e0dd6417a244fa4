using Externals.Model;
using Externals.Platform;
using Externals.Providers;
using Externals.Servers;

namespace Externals.Git;

/// <summary>
/// Reads git repositories through a scratch clone of one commit, which has no file contents unless sizes are wanted.
/// </summary>
public sealed class GitRepositoryReader(Run run, Network network) : IRepositoryReader
{
    private readonly GitProgram git = new(run, network);
    private readonly Answers<(string? Url, string? Branch, string? Revision, bool ListsItems), Snapshot> snapshots = new();

    public Scm Kind => Scm.Git;

    public Origin Describe(Wanted wanted) => Read(wanted, Reach.Definitions).Origin;

    public Snapshot Read(Wanted wanted, Reach reach)
    {
        if (wanted.IsMain)
        {
            return ReadFrom(wanted, reach);
        }

        return snapshots.To((wanted.Url, wanted.Branch, wanted.Revision, reach.ListsItems), () => CloneAndRead(wanted, reach));
    }

    private Snapshot CloneAndRead(Wanted wanted, Reach reach)
    {
        using var scratch = new ScratchFolder();
        var clone = wanted with { Folder = scratch["clone"] };
        string[] limits = reach.ListsItems ? ["--depth=1"] : ["--depth=1", "--filter=blob:none"];
        try
        {
            Clone(clone, limits);
        }
        catch (ExternalsException error) when (error.Message.Contains("does not support shallow", StringComparison.Ordinal))
        {
            Clone(clone, []);
        }

        return ReadFrom(clone, reach);
    }

    private void Clone(Wanted wanted, string[] limits)
    {
        // A freeze outlives its branch.
        string[] branch = wanted is { Branch: { } name, Revision: null } ? [$"--branch={name}"] : [];
        var global = GitOptions.Split("clone", wanted, OptionUse.Checkout, run).Global;
        var url = wanted.RequireUrl();
        string[] options = ["--progress", "--no-checkout", "--no-local", "--no-tags", "--template=", .. limits, .. branch];
        string[] command = [.. global, "clone", .. options, "--", RepositoryUrl.WithoutPassword(url), wanted.Folder];
        git.Remote(url, null, command, () => Folders.TryDelete(wanted.Folder));
    }

    private Snapshot ReadFrom(Wanted wanted, Reach reach)
    {
        var state = git.Read(wanted.Folder, reader => GitState.Read(reader, wanted.Url));
        var url = wanted.Url ?? wanted.Folder;
        var commit = wanted.Revision is { } revision ? Find(wanted, state, revision) : state.Head;
        // A clone that names no branch is on the default one.
        var clonedDefault = wanted.Branch is null ? state.Branch : null;
        var origin = new Origin(Kind, url, ItemKind.Directory, url, commit)
        {
            Branch = state.Branch,
            DefaultBranch = state.DefaultBranch ?? clonedDefault,
        };
        var nodes = commit is null ? [] : GitTreeNode.List(git, wanted.Folder, commit, reach.ListsItems);
        var files = nodes
            .Where(node => node.Type == "blob" && DefinitionFiles.All.Contains(node.Path))
            .ToDictionary(node => node.Path, node => ReadBlob(url, wanted.Folder, node));
        var entries = nodes.Select(node => new ExternalItem
        {
            Path = node.Path,
            Kind = node.Type == "blob" ? ItemKind.File : ItemKind.Directory,
            Size = files.TryGetValue(node.Path, out var file) ? file.Size : node.Size,
            Revision = node.Type == "commit" ? node.Id : commit,
        });
        return new Snapshot(origin, [.. entries], path => files[path].Bytes)
        {
            Pins = nodes.Where(node => node.Type == "commit").ToDictionary(node => node.Path, node => node.Id),
        };
    }

    /// <summary>A blob that is too large for a definition file is left unread.</summary>
    private (long? Size, byte[] Bytes) ReadBlob(string url, string folder, GitTreeNode node)
    {
        // Asking for the size makes git fetch a blob that the filter left out.
        var size = node.Size ?? Revisions.Number(git.Remote(url, folder, ["cat-file", "-s", node.Id]));
        if (size > Limits.DefinitionBytes)
        {
            return (size, []);
        }

        return (size, git.Bytes(folder, "cat-file", "blob", node.Id));
    }

    /// <summary>In the user's own working copy a name means what it does to git there, and nothing is fetched.</summary>
    private string Find(Wanted wanted, GitState state, string revision)
    {
        if (wanted.IsMain)
        {
            return git.Read(wanted.Folder, reader => reader.Commit(revision) ?? state.Resolve(reader, revision))
                ?? throw new ExternalsException(
                    ErrorId.RevisionNotFound,
                    $"'{wanted.Folder}' has no revision '{revision}'. Check it, or run 'git fetch' first."
                );
        }

        var commit = git.Read(wanted.Folder, reader => state.Resolve(reader, revision));
        if (commit is null && state.Remote is { } remote)
        {
            commit = new GitFetcher(git, wanted, remote with { Url = wanted.RequireUrl() }).Revision(state, revision);
        }

        return commit
            ?? throw new ExternalsException(
                ErrorId.RevisionNotFound,
                $"{wanted.Url} has no revision '{revision}'. Check it against that repository's log."
            );
    }
}

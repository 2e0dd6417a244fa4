using Externals.Checkouts;
using Externals.Definitions;
using Externals.Files;
using Externals.Remote;
using Externals.Running;
using Externals.Urls;

namespace Externals.Git;

/// <summary>Reads git repositories through a scratch clone of one commit, which has no file contents unless sizes are wanted.</summary>
public sealed class GitRepositoryReader(Run run, Network network) : IRepositoryReader
{
    private readonly GitProgram git = new(run, network);
    private readonly Answers<(string? Url, string? Branch, string? Revision, bool ListsItems), Snapshot> snapshots = new();

    public Scm Kind => Scm.Git;

    public Origin Describe(Wanted wanted) => Read(wanted, Reach.Definitions).Origin;

    public Snapshot Read(Wanted wanted, Reach reach) =>
        wanted.IsMain ? ReadFrom(wanted, reach) : snapshots.To((wanted.Url, wanted.Branch, wanted.Revision, reach.ListsItems), () =>
            {
                using var scratch = new ScratchFolder();
                var clone = wanted with { Folder = scratch["clone"] };
                try
                {
                    Clone(clone, ["--depth=1", .. reach.ListsItems ? Array.Empty<string>() : ["--filter=blob:none"]]);
                }
                catch (ExternalsException error) when (error.Message.Contains("does not support shallow", StringComparison.Ordinal))
                {
                    Clone(clone, []);
                }

                return ReadFrom(clone, reach);
            });

    private void Clone(Wanted wanted, string[] limits)
    {
        // A freeze outlives its branch.
        string[] branch = wanted is { Branch: { } name, Revision: null } ? [$"--branch={name}"] : [];
        var global = GitOptions.Split("clone", wanted, OptionUse.Checkout, run).Global;
        git.Remote(
            wanted.Url!,
            null,
            [
                .. global,
                "clone",
                "--progress",
                "--no-checkout",
                "--no-local",
                "--no-tags",
                "--template=",
                .. limits,
                .. branch,
                "--",
                RepositoryUrl.WithoutPassword(wanted.Url!),
                wanted.Folder,
            ],
            () => Folders.TryDelete(wanted.Folder)
        );
    }

    private Snapshot ReadFrom(Wanted wanted, Reach reach)
    {
        var state = git.Read(wanted.Folder, reader => GitState.Read(reader, wanted.Url));
        var url = wanted.Url ?? wanted.Folder;
        var commit = wanted.Revision is { } revision ? Find(wanted, state, revision) : state.Head;
        var origin = new Origin(Kind, url, ItemKind.Directory, url, commit)
        {
            Branch = state.Branch,
            DefaultBranch = wanted.Branch is null ? state.DefaultBranch ?? state.Branch : state.DefaultBranch,
        };
        var nodes = commit is null ? [] : GitTreeNode.List(git, wanted.Folder, commit, reach.ListsItems);
        var files = nodes
            .Where(node => node.Type == "blob" && Snapshot.DefinitionFiles.Contains(node.Path))
            .ToDictionary(
                node => node.Path,
                node =>
                {
                    // Asking for the size makes git fetch a blob that the filter left out.
                    var size = node.Size ?? Revisions.Number(git.Remote(url, wanted.Folder, ["cat-file", "-s", node.Id]));
                    return (
                        Size: size,
                        Bytes: size > Limits.DefinitionBytes ? [] : git.Bytes(wanted.Folder, "cat-file", "blob", node.Id)
                    );
                }
            );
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

    /// <summary>In the user's own working copy a name means what it does to git there, and nothing is fetched.</summary>
    private string Find(Wanted wanted, GitState state, string revision) =>
        git.Read(wanted.Folder, reader => (wanted.IsMain ? reader.Commit(revision) : null) ?? state.Resolve(reader, revision))
        ?? (
            wanted.IsMain || state.Remote is null
                ? null
                : new GitFetcher(git, wanted, state.Remote with { Url = wanted.Url! }).Revision(state, revision)
        )
        ?? throw new ExternalsException(
            ErrorId.RevisionNotFound,
            wanted.IsMain
                ? $"'{wanted.Folder}' has no revision '{revision}'. Check it, or run 'git fetch' first."
                : $"{wanted.Url} has no revision '{revision}'. Check it against the log."
        );
}

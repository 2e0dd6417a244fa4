using Externals.Manifests;
using Externals.Model;
using Externals.Providers;

namespace Externals.Operations;

/// <summary>Starts a manifest.</summary>
public sealed class InitializeOperation(Workspace workspace)
{
    public void Initialize(string root, Scm? scm, string? repository, string? branch, string? type)
    {
        var main = workspace.Projects.Open(root);
        Manifest.EnsureRoomIn(root);
        if (Path.Exists(Manifest.In(root)))
        {
            throw ManifestExists(root);
        }

        var mainScm = scm ?? OnlyScmOf(main);
        if (type is not null && !ProjectTypes.Names.Contains(type, StringComparer.OrdinalIgnoreCase))
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                $"'{type}' is no known project type. Known types: {string.Join(", ", ProjectTypes.Names)}."
            );
        }

        main = new Project(root, mainScm);
        type = type?.ToLowerInvariant() ?? ProjectTypes.Detect(root);
        if (repository is not null)
        {
            repository = RepositoryUrl.WithoutPassword(repository);
        }
        else if (branch is not null && main.Scm.FolderAddresses() is { } addresses)
        {
            repository = UrlWithoutBranch(main, branch, addresses);
        }

        if (!workspace.Reporter.Approve(Manifest.In(root), "Create the manifest"))
        {
            return;
        }

        void AddMainSection(ManifestEditor editor)
        {
            if (editor.Manifest.Main is not null)
            {
                throw ManifestExists(root);
            }

            editor.Add("", [("scm", ScmNames.Of(mainScm)), ("type", type), ("repository", repository)]);
        }

        ManifestEditor.Edit(root, AddMainSection, workspace.Run.Cancellation);
        if (type is not null)
        {
            workspace.Reporter.Warn(
                $"ext 2.x refuses the key 'type'. If your team uses it, delete the line 'type = {type}' from {Manifest.FileName}."
            );
        }

        var url = repository is null ? null : Addresses.Resolve(repository, main.Scm, branch, root);
        workspace.Reporter.Emit(
            main.ToExternal() with
            {
                DefinedIn = Manifest.FileName,
                Repository = repository,
                Url = url,
                Branch = branch,
            }
        );
    }

    private static ExternalsException ManifestExists(string root) =>
        new(ErrorId.ManifestExists, $"'{Manifest.In(root)}' already exists. Add externals to it with Install-External.");

    private static Scm OnlyScmOf(Project main)
    {
        if (main.Scm is { } scm && ScmFolder.KindsAt(main.Root).Count() <= 1)
        {
            return scm;
        }

        var kinds = main.Scm is null ? "neither a git nor" : "both a git and";
        throw new ExternalsException(ErrorId.UnknownScm, $"'{main.Root}' is {kinds} a Subversion working copy. Say which with -Scm.");
    }

    private string UrlWithoutBranch(Project main, string branch, IFolderAddresses addresses)
    {
        var url = workspace.Scms.Observe(Wanted.ForMain(main)).Url
            ?? throw new ExternalsException(
                ErrorId.NotCheckedOut,
                $"'{main.Root}' is no Subversion working copy. Give -Repository too."
            );
        return addresses.WithoutBranch(url, branch)
            ?? throw new ExternalsException(
                ErrorId.BranchNotFound,
                $"The working copy's URL, {url}, does not end in '{branch}'. Give the branch that is checked out."
            );
    }
}

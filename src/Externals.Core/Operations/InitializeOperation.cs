using Externals.Checkouts;
using Externals.Definitions;
using Externals.Manifests;
using Externals.Urls;

namespace Externals.Operations;

/// <summary>Starts a manifest.</summary>
public sealed class InitializeOperation(Workspace workspace)
{
    public void Initialize(string root, Scm? scm, string? repository, string? branch, string? type)
    {
        var main = workspace.Projects.Open(root);
        var exists = new ExternalsException(
            ErrorId.ManifestExists,
            $"'{Manifest.In(root)}' already exists. Add externals to it with Install-External."
        );
        Manifest.EnsureRoomIn(root);
        if (Path.Exists(Manifest.In(root)))
        {
            throw exists;
        }

        if (scm is null && (main.Scm is null || ScmFolder.KindsAt(root).Count() > 1))
        {
            throw new ExternalsException(
                ErrorId.UnknownScm,
                $"'{root}' is {(main.Scm is null ? "neither a git nor" : "both a git and")} a Subversion working copy. Say which with -Scm."
            );
        }

        if (type is not null && !ProjectTypes.Names.Contains(type, StringComparer.OrdinalIgnoreCase))
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                $"'{type}' is no known project type. Known types: {string.Join(", ", ProjectTypes.Names)}."
            );
        }

        main = new Project(root, scm ?? main.Scm);
        type = type?.ToLowerInvariant() ?? ProjectTypes.Detect(root);
        repository =
            repository is not null ? RepositoryUrl.WithoutPassword(repository)
            : main.Scm == Scm.Svn && branch is not null ? UrlLessBranch(main, branch)
            : null;
        if (!workspace.Reporter.Approve(Manifest.In(root), "Create the manifest"))
        {
            return;
        }

        ManifestEditor.Edit(
            root,
            editor =>
                editor.Add(
                    editor.Manifest.Main is null ? "" : throw exists,
                    [("scm", Manifest.NameOf(main.Scm!.Value)), ("type", type), ("repository", repository)]
                ),
            workspace.Run.Cancellation
        );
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

    private string UrlLessBranch(Project main, string branch)
    {
        var url = workspace.Scms.Observe(Layout.Main(main)).Url
            ?? throw new ExternalsException(
                ErrorId.NotCheckedOut,
                $"'{main.Root}' is no Subversion working copy. Give -Repository too."
            );
        return SvnLayout.Without(url, branch)
            ?? throw new ExternalsException(
                ErrorId.BranchNotFound,
                $"The working copy's URL, {url}, does not end in '{branch}'. Give the branch that is checked out."
            );
    }
}

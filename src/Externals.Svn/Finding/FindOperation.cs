using Externals.Model;
using Externals.Providers;
using Externals.Svn.Client;

namespace Externals.Svn.Finding;

/// <summary>Finds the trunks, or whatever else the patterns describe, in a Subversion repository.</summary>
public sealed class FindOperation(Subversion subversion, Scms scms)
{
    public void Find(FindRequest request)
    {
        var rules = new FolderRules(request);
        var root = UrlPaths.Canonicalize(UrlOf(request.Root));
        scms.Trust(root);

        var repositoryRoot = new Lazy<string>(() =>
            subversion.Remote(root, (client, call) => client.Info(new SvnLocation(root), call)).RepositoryRoot
        );
        var previous = new PreviousLines(subversion.Run.Reporter, url =>
            RelativeUrls.Resolve(url, root, url.StartsWith('^') ? repositoryRoot.Value : null)
        );
        rules.Know([
            .. request.PreviousUrls,
            .. previous.In(request.PreviousLines, "the input"),
            .. request.PreviousFiles.SelectMany(previous.InFile),
        ]);

        var lister = new FolderLister(subversion, root, request.EntryLimit, request.Patience);
        new FolderWalk(subversion.Run, RepositoryUrl.WithoutPassword(root), rules, lister, request.Depth).Emit();
    }

    private string UrlOf(string root)
    {
        if (RepositoryUrl.HasScheme(root))
        {
            return root;
        }

        if (!Path.IsPathRooted(root) || !Directory.Exists(root))
        {
            throw new ExternalsException(
                ErrorId.PathNotFound,
                $"'{root}' is neither a Subversion URL nor a folder. Give one of them."
            );
        }

        var isRepository = File.Exists(Path.Join(root, "db", "fs-type"));
        if (isRepository)
        {
            return UrlPaths.FromPath(root);
        }

        var infos = subversion.Local((client, call) => client.Info([root], call));
        if (infos is not [var info, ..])
        {
            throw new ExternalsException(
                ErrorId.ProjectNotFound,
                $"'{root}' is no Subversion working copy or repository. Give one, or a URL."
            );
        }

        return info.Url;
    }
}

using Externals.Model;
using Externals.Svn.Client;
using Externals.Svn.Pinning;

namespace Externals.Svn.Checkouts;

/// <summary>Tags a working copy on the server, in one revision.</summary>
internal sealed class SvnTagger(Subversion svn)
{
    /// <summary>True if nobody else's commit lies between the revisions that the working copy mixes.</summary>
    public bool EqualsNewest(Wanted wanted, Checkout checkout) =>
        new MixedRevisions(svn, wanted.Folder, Newest(checkout)).EqualsNewest();

    public StepResult Tag(Checkout checkout, TagRequest request, IReadOnlyList<Replacement> replacements)
    {
        var source = Newest(checkout);
        var url = TagUrl(source.Url, checkout.RepositoryRoot, request);
        if (Exists(url))
        {
            throw new ExternalsException(ErrorId.TagExists, $"The tag {url} already exists. Choose another name.");
        }

        var copy = new SvnEdit.Copy(url, source.Url, Revisions.Number(source.Peg) ?? throw NotCommitted());
        var definitions = new SvnReplacements(svn, source);
        SvnEdit[] edits = [copy, .. replacements.Select(replacement => definitions.ToEdit(replacement, url))];
        var head = svn.Remote(url, (client, call) => client.Info(new SvnLocation(source.Url), call)).Revision;
        var revision = svn.Remote(url, (client, call) => client.Commit(edits, head, request.Message, call));
        return new StepResult(ExternalAction.Tagged, Revisions.Text(revision), url);
    }

    private static SvnLocation Newest(Checkout checkout) => new(checkout.Url ?? throw NotCommitted(), checkout.NewestRevision);

    private static ExternalsException NotCommitted() =>
        new(ErrorId.NotSupported, "The project is in no revision of its repository yet. Commit it, then run the command again.");

    /// <summary>The name is a URL, whole or relative, or else a name in the <c>tags</c> folder beside the trunk.</summary>
    private static string TagUrl(string projectUrl, string? root, TagRequest request)
    {
        var url = RelativeUrls.Resolve(request.Name, projectUrl, root) ?? InTagsFolder(projectUrl, request);
        var path = root is null ? null : UrlPaths.PathBelow(root, url);
        if (path is null || path.Split('/').Contains(".."))
        {
            throw new ExternalsException(ErrorId.InvalidArgument, $"{url} is not in the project's repository, {root}.");
        }

        return url;
    }

    private static string InTagsFolder(string projectUrl, TagRequest request)
    {
        if (SvnLayout.Of(projectUrl, request.Repository) is not { } layout)
        {
            throw new ExternalsException(
                ErrorId.BranchNotFound,
                $"The URL {projectUrl} does not show where its tags go. Give the tag's whole URL."
            );
        }

        return UrlPaths.Append(layout.Repository, "tags/" + RelativePath.Normalize(request.Name));
    }

    private bool Exists(string url)
    {
        try
        {
            svn.Remote(url, (client, call) => client.Info(new SvnLocation(url), call));
            return true;
        }
        catch (ExternalsException error) when (error.Id == ErrorId.RepositoryNotFound)
        {
            return false;
        }
    }
}

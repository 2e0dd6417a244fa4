using System.Text;
using Externals.Model;
using Externals.Svn.Client;
using Externals.Svn.Pinning;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>Tags a working copy on the server, in one revision.</summary>
internal sealed class SvnTagger(Subversion svn)
{
    /// <summary>True if nobody else's commit lies between the revisions that the working copy mixes.</summary>
    public bool EqualsNewest(Wanted wanted, Checkout checkout) =>
        new MixedRevisions(svn, wanted.Folder, new SvnLocation(checkout.Url!, checkout.NewestRevision)).EqualsNewest();

    public StepResult Tag(Checkout checkout, TagRequest request, IReadOnlyList<Replacement> replacements)
    {
        var (url, revision) = (TagUrl(checkout, request), Revisions.Number(checkout.NewestRevision)!.Value);
        if (Exists(url))
        {
            throw new ExternalsException(ErrorId.TagExists, $"The tag {url} already exists. Choose another name.");
        }

        SvnEdit[] edits =
        [
            new SvnEdit.Copy(url, checkout.Url!, revision),
            .. replacements.Select(
                SvnEdit (replacement) =>
                    replacement.Source == DefinitionKind.SvnProperty
                        ? new SvnEdit.SetProperty(
                            UrlPaths.Append(url, replacement.Path),
                            SvnPropertySource.PropertyName,
                            Encoding.UTF8.GetString(replacement.Content)
                        )
                        : new SvnEdit.Put(UrlPaths.Append(url, replacement.Path), replacement.Content)
            ),
        ];
        var head = svn.Remote(url, (client, call) => client.Info(new SvnLocation(checkout.Url!), call)).Revision;
        return new StepResult(
            ExternalAction.Tagged,
            Revisions.Text(svn.Remote(url, (client, call) => client.Commit(edits, head, request.Message, call))),
            url
        );
    }

    private static string TagUrl(Checkout checkout, TagRequest request)
    {
        var url = RelativeUrls.Resolve(request.Name, checkout.Url, checkout.RepositoryRoot)
            ?? (
                SvnLayout.Of(checkout.Url!, request.Repository) is { } layout
                    ? UrlPaths.Append(layout.Repository, "tags/" + RelativePath.Normalize(request.Name))
                    : throw new ExternalsException(
                        ErrorId.BranchNotFound,
                        $"It cannot be told where the tags of {checkout.Url} go. Give the tag's whole URL."
                    )
            );
        return UrlPaths.PathBelow(checkout.RepositoryRoot!, url) is { } path && !path.Split('/').Contains("..")
            ? url
            : throw new ExternalsException(
                ErrorId.InvalidArgument,
                $"{url} is not in the project's repository, {checkout.RepositoryRoot}."
            );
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

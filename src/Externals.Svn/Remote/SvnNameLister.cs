using Externals.Model;
using Externals.Providers;
using Externals.Svn.Client;

namespace Externals.Svn.Remote;

/// <summary>Asks the server for the folders under <c>branches</c> and <c>tags</c>.</summary>
internal sealed class SvnNameLister(Subversion svn) : INameLister
{
    public IReadOnlyList<string> Branches(Wanted wanted, Checkout checkout)
    {
        if (checkout.Url is not { } url || SvnLayout.Of(url) is not { } layout)
        {
            return [];
        }

        var server = SvnServer.For(svn, wanted, url);
        IEnumerable<string> Under(string folder) => FoldersIn(server, layout, folder).Select(name => $"{folder}/{name}");
        return ["trunk", .. Under("branches"), .. Under("tags")];
    }

    // A Subversion revision is a number or a date.
    public IReadOnlyList<string> Revisions(Wanted wanted) => [];

    /// <summary>Empty if the repository has no such folder, or keeps it from this user.</summary>
    public static List<string> FoldersIn(SvnServer server, BranchedUrl layout, string folder)
    {
        try
        {
            var location = new SvnLocation(UrlPaths.Append(layout.Repository, folder));
            var entries = server.Ask((client, call) => client.List(location, recurse: false, call));
            return [.. entries.Where(entry => entry.Kind == ItemKind.Directory).Select(entry => entry.Path)];
        }
        catch (ExternalsException error) when (error.Id is ErrorId.RepositoryNotFound or ErrorId.AuthenticationFailed)
        {
            return [];
        }
    }
}

using Externals.Model;
using Externals.Svn.Checkouts;
using Externals.Svn.Client;

namespace Externals.Svn.Remote;

/// <summary>A server, reached with the address and the options that one definition gives.</summary>
internal sealed record SvnServer(Subversion Svn, string Url, IReadOnlyList<string> Options)
{
    public static SvnServer For(Subversion svn, Wanted wanted, string url) =>
        new(svn, url, DefinitionOptions.For("info", wanted, OptionUse.Update, svn.Run));

    public T Ask<T>(Func<ISvnClient, SvnCall, T> request) => Svn.Remote(Url, request, Options);
}

using System.Text;
using Externals.Model;
using Externals.Providers;
using Externals.Svn.Client;
using Externals.Svn.Properties;

namespace Externals.Svn.Remote;

public sealed class SvnDefinitionStore(Subversion svn) : IDefinitionStore
{
    public string Commit(string url, Origin tree, IReadOnlyList<Replacement> replacements, string message)
    {
        List<SvnEdit> edits =
        [
            .. replacements.Select(replacement =>
                replacement.Source == DefinitionKind.SvnProperty
                    ? new SvnEdit.SetProperty(
                        UrlPaths.Append(tree.Url, replacement.Path),
                        SvnPropertySource.PropertyName,
                        Encoding.UTF8.GetString(replacement.Content)
                    )
                    : (SvnEdit)new SvnEdit.Put(UrlPaths.Append(tree.Url, replacement.Path), replacement.Content)
            ),
        ];
        return Revisions.Text(
            svn.Remote(url, (client, call) => client.Commit(edits, Revisions.Number(tree.Revision)!.Value, message, call))
        );
    }
}

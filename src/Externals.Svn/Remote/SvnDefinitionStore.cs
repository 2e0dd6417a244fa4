using Externals.Model;
using Externals.Providers;
using Externals.Svn.Client;

namespace Externals.Svn.Remote;

public sealed class SvnDefinitionStore(Subversion svn) : IDefinitionStore
{
    public string Commit(string url, Origin tree, IReadOnlyList<Replacement> replacements, string message)
    {
        var baseRevision = Revisions.Number(tree.Revision) ?? throw new ArgumentException("Its revision is no number.", nameof(tree));
        var definitions = new SvnReplacements(svn, new SvnLocation(tree.Url, tree.Revision));
        var edits = replacements.Select(replacement => definitions.ToEdit(replacement, tree.Url)).ToList();
        var revision = svn.Remote(url, (client, call) => client.Commit(edits, baseRevision, message, call));
        return Revisions.Text(revision);
    }
}

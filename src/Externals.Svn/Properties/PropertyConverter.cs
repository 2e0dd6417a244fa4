using Externals.Model;
using Externals.Operations;
using Externals.Sync;

namespace Externals.Svn.Properties;

/// <summary>Converts between manifest sections and lines of <c>svn:externals</c>.</summary>
public sealed class PropertyConverter(TreeReader treeReader) : IDefinitionConverter
{
    public DefinitionKind Kind => DefinitionKind.SvnProperty;

    public Definition ToOwnKind(TranslationRequest request)
    {
        var (blank, old, _, _) = request;
        if (old.Scm != Scm.Svn)
        {
            throw TranslationRequest.Refusal("svn:externals cannot name a git repository", "Use the .externals file for it.");
        }

        var ownerCheckout = treeReader.Workspace.Scms.Observe(Wanted.ForMain(blank.Owner) with { Folder = blank.Owner.Folder });
        if (ownerCheckout is not { Scm: Scm.Svn, RepositoryRoot: { } root })
        {
            throw TranslationRequest.Refusal("Only a Subversion working copy has svn:externals", "Use the .externals file for it.");
        }

        // In its own repository a relative URL outlives a move of the server.
        var onTopFolder = blank with { FolderUrl = ownerCheckout.Url, RepositoryRoot = root };
        return onTopFolder.At(old.RequireUrl()).FrozenAt(old.Revision);
    }

    public Definition ToManifest(TranslationRequest request)
    {
        var (blank, old, checkout, layout) = request;
        if (old.PegRevision is not null && old.PegRevision != old.Revision)
        {
            throw TranslationRequest.Refusal(
                $"A manifest has one revision, and this has -r{old.Revision} and the peg @{old.PegRevision}",
                "Give both the same value first."
            );
        }

        var isInPlace = checkout.Presence == Presence.Checkout && Mismatch.Between(layout.Of(old), checkout) is null;
        var mustAskServer = !isInPlace || old.IsFollowedThroughHistory;
        var origin = mustAskServer ? treeReader.Probe(old) : null;
        var isFile = origin is null ? checkout.IsFile : origin.Kind == ItemKind.File;
        if (isFile)
        {
            throw TranslationRequest.Refusal(
                "A manifest cannot name a single file",
                "Name its folder instead, or copy the file into the project."
            );
        }

        // A manifest's revision is its peg too, and with no peg -r follows the folder back through its moves.
        if (
            origin?.Url is { } url
            && old.PegRevision != old.Revision
            && RepositoryUrl.Identity(url) != RepositoryUrl.Identity(old.RequireUrl())
        )
        {
            throw TranslationRequest.Refusal(
                $"A manifest has no peg, and in revision {old.Revision} this was at {url}",
                $"Change its URL to {url}@{old.Revision}, then run the command again."
            );
        }

        var next = SvnLayout.Of(old.RequireUrl()) is { Rest: "" } parts
            ? blank with { Repository = parts.Repository, Branch = parts.Branch }
            : blank with { Repository = old.RequireUrl() };
        return next.FrozenAt(old.Revision);
    }
}

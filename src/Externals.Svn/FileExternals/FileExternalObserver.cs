using System.Security.Cryptography;
using System.Text;
using Externals.Model;
using Externals.Platform;
using Externals.Svn.Client;
using Externals.Svn.Properties;

namespace Externals.Svn.FileExternals;

/// <summary>Describes file externals from the database, because svn's own status does not see one in an unversioned folder.</summary>
internal sealed class FileExternalObserver(Subversion svn)
{
    public Checkout Observe(string file, string definingFolder)
    {
        if (WorkingCopyDatabase.With(definingFolder, database => database.ReadFileExternal(file)) is not { } node)
        {
            return new Checkout(Presence.Files);
        }

        return new Checkout(Presence.Checkout, Scm.Svn)
        {
            IsFile = true,
            IsPlain = node is { IsPlain: true, IsConflicted: false },
            Details = new SvnCheckout(node.Origin.RepositoryRoot),
            Url = node.Origin.Url,
            Revision = Revisions.Text(node.Origin.Revision),
            Changes = ChangeOf(new FileInfo(file), node) is { } kind ? [new FileChange("", kind)] : [],
        };
    }

    /// <summary>The file externals with local changes, in and below a folder.</summary>
    public List<(string File, ChangeKind Kind)> ChangedIn(string folder) =>
        [
            .. WorkingCopyDatabase
                .With(folder, database => database.FileExternalsIn(folder))
                .SelectMany(file => Observe(file, folder).Changes.Select(change => (file, change.Kind))),
        ];

    private ChangeKind? ChangeOf(FileInfo file, FileExternalNode node)
    {
        if (node.IsConflicted)
        {
            return ChangeKind.Conflicted;
        }

        if (node.HasChangedProperties)
        {
            return ChangeKind.Modified;
        }

        var isEdited = IsEdited(file, node);
        return isEdited ? ChangeKind.Modified : null;
    }

    private bool IsEdited(FileInfo file, FileExternalNode node)
    {
        if (file.LinkTarget is { } target)
        {
            return Checksum(new MemoryStream(Encoding.UTF8.GetBytes($"link {target}"))) != node.Checksum;
        }

        if (!file.Exists || (file.Length == node.Size && WorkingCopyDatabase.TimeOf(file) == node.Time))
        {
            return false;
        }

        using (var content = SharedFile.OpenRead(file.FullName))
        {
            if (Checksum(content) == node.Checksum)
            {
                return false;
            }
        }

        if (!node.IsTranslated)
        {
            return true;
        }

        // Only svn can undo a translation. Where it does not see the file, a doubt counts as an edit.
        var status = svn.Local((client, call) => client.Status([file.FullName], all: true, call));
        return status is not [{ State: SvnItemState.Normal }];
    }

#pragma warning disable CA5350 // Subversion names its pristine copies by SHA-1.
    private static string Checksum(Stream content) => "$sha1$" + Convert.ToHexString(SHA1.HashData(content)).ToLowerInvariant();
#pragma warning restore CA5350
}

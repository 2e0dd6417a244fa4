using System.Text;
using Externals.Model;
using Externals.Svn.Client;
using SharpSvn;
using State = SharpSvn.SvnStatus;

namespace Externals.Svn.Windows;

/// <summary>Copies what SharpSvn reports, which is valid only during its callback, into plain values.</summary>
internal static class Results
{
    /// <summary>SharpSvn ends the URL of a folder with a slash, and .NET escapes other characters than Subversion does.</summary>
    public static string Url(Uri url) => UrlPaths.Canonicalize(url.AbsoluteUri);

    public static DateTimeOffset? Date(DateTime time) => time > DateTime.UnixEpoch ? new DateTimeOffset(time.ToUniversalTime()) : null;

    public static SvnInfo Info(SvnInfoEventArgs node) =>
        new(
            node.HasLocalInfo ? node.FullPath : null,
            Url(node.Uri),
            Url(node.RepositoryRoot),
            node.RepositoryIdValue,
            node.Revision,
            Kind(node.NodeKind),
            node.LastChangeRevision,
            node.HasLocalInfo ? node.WorkingCopyRoot : null
        );

    public static SvnEntry Entry(SvnListEventArgs node) =>
        new(
            node.Path.Length > 0 ? node.Path : node.BasePath[(node.BasePath.LastIndexOf('/') + 1)..],
            Kind(node.Entry.NodeKind),
            node.Entry.NodeKind == SvnNodeKind.File ? node.Entry.FileSize : null,
            node.Entry.Revision,
            node.Entry.Author,
            Date(node.Entry.Time),
            node.Lock?.Owner
        );

    /// <summary>Null for an ignored item.</summary>
    public static Client.SvnStatus? Status(SvnStatusEventArgs node)
    {
        var state = node.Conflicted ? SvnItemState.Conflicted : StateOf(node.LocalNodeStatus);
        if (state is null)
        {
            return null;
        }

        long? revision = node.Revision >= 0 ? node.Revision : null;
        return new(node.FullPath, state.Value, revision, node.Switched, node.IsFileExternal, node.Wedged);
    }

    /// <summary>From the bytes, since SharpSvn's own text has Windows line ends.</summary>
    public static IEnumerable<(SvnTarget Target, string Value)> Properties(SvnTargetPropertyCollection? values) =>
        values?.Select(property => (property.Target, Encoding.UTF8.GetString(property.ToByteArray()))) ?? [];

    private static ItemKind Kind(SvnNodeKind kind) => kind == SvnNodeKind.Directory ? ItemKind.Directory : ItemKind.File;

    private static SvnItemState? StateOf(State state) =>
        state switch
        {
            State.Ignored or State.None => null,
            State.Normal => SvnItemState.Normal,
            State.Added => SvnItemState.Added,
            State.Deleted => SvnItemState.Deleted,
            State.Replaced => SvnItemState.Replaced,
            State.Missing => SvnItemState.Missing,
            State.Incomplete => SvnItemState.Incomplete,
            State.Obstructed => SvnItemState.Obstructed,
            State.NotVersioned => SvnItemState.Unversioned,
            State.External => SvnItemState.External,
            _ => SvnItemState.Modified,
        };
}

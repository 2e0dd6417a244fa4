using Externals.Model;
using Externals.Platform;
using Externals.Servers;
using Externals.Svn.Client;
using Externals.Svn.Properties;

namespace Externals.Svn.Checkouts;

/// <summary>
/// A checkout can rightly have another URL than its definition: <c>-r</c> follows a copy back, a server redirects, and a file
/// external takes the address of its working copy. Only the server knows, so its answer is kept in the working copy of
/// <paramref name="folder"/>.
/// </summary>
internal sealed class Resolutions(Subversion svn, Wanted wanted, string folder)
{
    private const string Header = "version 1";

    private string NoteFile => Path.Join(WorkingCopyDatabase.RootOf(folder), ".svn", "externals-resolved");

    private string Key => $"{RepositoryUrl.WithoutPassword(wanted.Url ?? "")} {wanted.Revision} {wanted.Peg}\t";

    /// <summary>Whether the URL is looked up in one revision and followed to another.</summary>
    public static bool IsFollowed(Wanted wanted) => wanted.Revision is not null && wanted.Revision != wanted.Peg;

    /// <summary>The URL of <paramref name="node"/> under another address of its repository.</summary>
    public static string UrlUnder(string root, SvnInfo node) =>
        UrlPaths.Append(root, UrlPaths.PathBelow(node.RepositoryRoot, node.Url) ?? "");

    /// <summary>
    /// Whether the definition leads to the checkout, whose URL is another. It does not if the server cannot be asked.
    /// </summary>
    public bool LeadsTo(Checkout checkout)
    {
        if (wanted.Url is not { } url || checkout is not { Url: { } actual, RepositoryRoot: { } root })
        {
            return false;
        }

        if (!MayBeFollowed(url, root, checkout) && !MayBeOtherAddress(url, root, actual, checkout.IsFile))
        {
            return false;
        }

        if (ReadNotes().Contains(Key + actual))
        {
            return true;
        }

        return ServerConfirms(url, root, actual, checkout.IsFile);
    }

    /// <summary>Keeps where the server says that the definition leads.</summary>
    public void Note(string actual)
    {
        string[] note = actual == wanted.Url ? [] : [Key + actual];
        if (svn.Run.Reporter.IsRehearsal || ReadNotes().Where(IsOwn).SequenceEqual(note))
        {
            return;
        }

        using var held = FileLock.Take(Transient.Lock(NoteFile), svn.Run.Cancellation);
        TextFile.Write(NoteFile, string.Join('\n', [Header, .. ReadNotes().Where(line => !IsOwn(line)), .. note]));
    }

    private static bool MayBeOtherAddress(string url, string root, string actual, bool isFile)
    {
        var canRedirect = RepositoryUrl.Scheme(url) is "http" or "https" && RepositoryUrl.Scheme(root) is "http" or "https";
        var endsAlike = url.EndsWith(actual[root.Length..], StringComparison.Ordinal);
        return (isFile || canRedirect) && endsAlike && UrlPaths.PathBelow(root, url) is null;
    }

    private bool MayBeFollowed(string url, string root, Checkout checkout) =>
        IsFollowed(wanted) && checkout.IsAtRevision != false && (UrlPaths.PathBelow(root, url) is not null || checkout.IsFile);

    private bool ServerConfirms(string url, string root, string actual, bool isFile)
    {
        try
        {
            SafeValues.Check(url, null, wanted.Revision, svn.Run.TrustOptions);
            var source = new SvnOrigins(svn).Info(wanted);
            var workingCopy = WorkingCopyDatabase.With(folder, database => database.OriginOf(database.Root));
            if (workingCopy?.Uuid != source.Uuid)
            {
                return false;
            }

            var resolved = isFile ? UrlUnder(root, source) : source.Url;
            if (resolved != actual)
            {
                return false;
            }

            Note(actual);
            return true;
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            svn.Run.Reporter.Verbose($"It is not known where {RepositoryUrl.Mask(url)} leads: {error.Message}");
            return false;
        }
    }

    private bool IsOwn(string line) => line.StartsWith(Key, StringComparison.Ordinal);

    private string[] ReadNotes() => File.Exists(NoteFile) && File.ReadAllLines(NoteFile) is [Header, .. var notes] ? notes : [];
}

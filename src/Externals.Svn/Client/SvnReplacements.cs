using System.Text;
using Externals.Model;
using Externals.Svn.Properties;

namespace Externals.Svn.Client;

/// <summary>Turns rewritten definitions into the edits of a commit that is made with no working copy.</summary>
/// <param name="svn">For asking how a file's line ends are stored.</param>
/// <param name="source">The tree whose definitions were rewritten.</param>
internal sealed class SvnReplacements(Subversion svn, SvnLocation source)
{
    /// <param name="replacement">A definition's new content.</param>
    /// <param name="treeUrl">Where it goes: the source itself, or a copy of it.</param>
    public SvnEdit ToEdit(Replacement replacement, string treeUrl)
    {
        var url = UrlPaths.Append(treeUrl, replacement.Path);
        if (replacement.Source == DefinitionKind.SvnProperty)
        {
            return new SvnEdit.SetProperty(url, SvnPropertySource.PropertyName, Encoding.UTF8.GetString(replacement.Content));
        }

        return new SvnEdit.Put(url, AsStored(replacement));
    }

    /// <summary>
    /// On Windows a file with native line ends is read with CRLF. Only a commit from a working copy turns those back.
    /// </summary>
    private byte[] AsStored(Replacement file)
    {
        if (!file.Content.Contains((byte)'\r'))
        {
            return file.Content;
        }

        var style = LineEndStyle(file.Path);
        if (style is not ("native" or "LF"))
        {
            return file.Content;
        }

        // Latin-1 gives each byte a character, so the text's own encoding does not matter.
        return Encoding.Latin1.GetBytes(SvnInput.WithLineFeeds(Encoding.Latin1.GetString(file.Content)));
    }

    private string? LineEndStyle(string path)
    {
        var file = source with { Url = UrlPaths.Append(source.Url, path) };
        try
        {
            var values = svn.Remote(source.Url, (client, call) => client.GetProperty("svn:eol-style", file, recurse: false, call));
            return values.Values.FirstOrDefault()?.Trim();
        }
        catch (ExternalsException error) when (error.Id == ErrorId.RepositoryNotFound)
        {
            // The file is new.
            return null;
        }
    }
}

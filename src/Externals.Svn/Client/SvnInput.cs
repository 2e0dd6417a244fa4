using System.Text;
using Externals.Model;

namespace Externals.Svn.Client;

/// <summary>Prepares what either client hands to Subversion.</summary>
internal static class SvnInput
{
    /// <summary>The URL without its password, which travels as a credential instead.</summary>
    public static string Url(string url)
    {
        if (!RepositoryUrl.HasScheme(url))
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                $"'{url}' is not a Subversion URL. Give one such as https://host/path or file:///path."
            );
        }

        var host = Uri.UnescapeDataString(RepositoryUrl.Host(url));
        var sshUser = RepositoryUrl.UsesSsh(url) ? RepositoryUrl.UserName(url) : null;
        if (host.StartsWith('-') || sshUser is ['-', ..])
        {
            throw new ExternalsException(
                ErrorId.UnsafeValue,
                $"The server in '{url}' starts with '-', which ssh would take for an option. Correct the URL."
            );
        }

        return RepositoryUrl.WithoutPassword(url);
    }

    /// <summary>The destination of an export, once the folder above it exists: Subversion makes that only for some exports.</summary>
    public static string Destination(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path) ?? path);
        return path;
    }

    /// <summary>Subversion keeps log messages and its own properties with LF, and refuses mixed line ends.</summary>
    public static string WithLineFeeds(string text) => text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    public static bool IsOwnProperty(string name) => name.StartsWith("svn:", StringComparison.Ordinal);

    public static byte[] PropertyValue(string name, string value) =>
        Encoding.UTF8.GetBytes(IsOwnProperty(name) ? WithLineFeeds(value) : value);
}

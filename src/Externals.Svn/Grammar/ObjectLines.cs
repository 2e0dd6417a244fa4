using Externals.Model;

namespace Externals.Svn;

/// <summary>Writes the line for an <see cref="SvnExternalDefinition"/>, an <see cref="External"/>, or anything with their properties.</summary>
public static class ObjectLines
{
    /// <param name="property">Gives a property's text by name, or null; that is all a deserialized object has left.</param>
    public static string Write(Func<string, string?> property, SvnExternalsFormat format)
    {
        var revision = property(nameof(External.Revision));
        var peg = property(nameof(External.PegRevision));
        var url = property(nameof(External.Url));
        var written = property(nameof(External.Repository));
        if (property(nameof(SvnExternalDefinition.Target)) is { } target && url is not null)
        {
            return SvnExternalsWriter.WriteVerbatim(new(target, url, revision, peg), format);
        }

        if (property(nameof(External.Path)) is not { } path || (url ?? written) is not { } address)
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                "The input has neither Target and Url nor Path and Url. Pipe definitions or externals to this command."
            );
        }

        if (property(nameof(External.Source)) == nameof(DefinitionKind.SvnProperty))
        {
            var lineUrl = written is null || IsMisplaced(written, property) ? address : written;
            return SvnExternalsWriter.WriteVerbatim(new(path, RepositoryUrl.WithoutPassword(lineUrl), revision, peg), format);
        }

        if (property(nameof(External.Scm)) == nameof(Scm.Git) || !UrlPaths.IsAbsolute(address))
        {
            throw new ExternalsException(
                ErrorId.InvalidArgument,
                $"'{path}' is not at a Subversion URL, and svn:externals can fetch nothing else. Keep it in the .externals file."
            );
        }

        return SvnExternalsWriter.Write(new(path, RepositoryUrl.WithoutPassword(address), revision, peg ?? revision), format);
    }

    // The path counts from the root, so a URL that counts from another folder or another project would change its meaning.
    private static bool IsMisplaced(string writtenUrl, Func<string, string?> property)
    {
        if (UrlPaths.IsAbsolute(writtenUrl))
        {
            return false;
        }

        if (property(nameof(External.Parent)) is not null)
        {
            return true;
        }

        return writtenUrl.StartsWith('.') && property(nameof(External.DefinedIn)) is not (null or "" or ".");
    }
}

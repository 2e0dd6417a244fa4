using Externals.Model;

namespace Externals.Svn;

public sealed class SvnConventions : ScmConventions
{
    public override Scm Kind => Scm.Svn;

    public override IReadOnlyList<string> Names { get; } = ["svn", "subversion"];

    public override string FolderName => ".svn";

    public override SourceConventions OwnDefinitions { get; } = new PropertyConventions();

    public override IFolderAddresses FolderAddresses { get; } = new SvnLayout();

    public override bool VersionsFolders => true;

    public override bool NeedsManyRoundTrips => true;

    public override bool SkipsOwnDefinitions(string option) => option == "--ignore-externals";

    public override Likelihood RecognizeAddress(string url)
    {
        var scheme = RepositoryUrl.Scheme(url);
        if (scheme.StartsWith("svn", StringComparison.Ordinal))
        {
            return Likelihood.Certain;
        }

        var firstFolder = RepositoryUrl.PathOf(url).Trim('/', '\\').Split('/')[0];
        var saysSvn =
            RepositoryUrl.Host(url).StartsWith("svn.", StringComparison.Ordinal)
            || firstFolder.Contains("svn", StringComparison.OrdinalIgnoreCase);
        return saysSvn && scheme != "file" ? Likelihood.Possible : Likelihood.None;
    }

    public override Likelihood RecognizeOnDisk(string path)
    {
        // The path may go on inside the repository.
        for (var folder = path; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (File.Exists(Path.Join(folder, "format")) && Directory.Exists(Path.Join(folder, "db")))
            {
                return Likelihood.Likely;
            }
        }

        return Likelihood.None;
    }

    public override string AddressOf(string repository, string? branch)
    {
        if (!RepositoryUrl.HasScheme(repository) && !Path.IsPathRooted(repository))
        {
            return repository;
        }

        // file:////path is common in old manifests, and canonical form has three slashes.
        var url = RepositoryUrl.HasScheme(repository) ? repository : UrlPaths.FromPath(repository);
        return UrlPaths.Append(url, RelativePath.Normalize(branch ?? "").TrimStart('/'));
    }

    public override AddressMatch CompareAddress(string url, Checkout checkout)
    {
        // A final ".git" is part of a folder's name like any other.
        var endsAlike = url.EndsWith(".git", StringComparison.Ordinal) == checkout.Url?.EndsWith(".git", StringComparison.Ordinal);
        if (endsAlike && base.CompareAddress(url, checkout) == AddressMatch.Same)
        {
            return AddressMatch.Same;
        }

        var isInRepository = checkout.RepositoryRoot is { } root && UrlPaths.PathBelow(root, url) is not null;
        return isInRepository ? AddressMatch.OtherBranch : AddressMatch.OtherRepository;
    }

    public override string NormalizeRevision(string written) => SvnRevisions.Normalize(written);

    public override string PortableRevision(string revision) => SvnRevisions.WithTimeZone(revision);

    /// <summary>An external may be a single file, and a main project a folder deep in a working copy.</summary>
    public override bool Claims(Wanted place, bool isFile) =>
        isFile ? place.PropertyFolder is not null : place is { IsMain: true, Url: null, Scm: Scm.Svn };
}

using Externals.Model;

namespace Externals.Git;

public sealed class GitConventions : ScmConventions
{
    public override Scm Kind => Scm.Git;

    public override IReadOnlyList<string> Names { get; } = ["git"];

    public override string FolderName => ".git";

    public override SourceConventions OwnDefinitions { get; } = new SubmoduleConventions();

    public override bool SettingsRunCommands => true;

    public override Likelihood RecognizeAddress(string url)
    {
        var extension = Path.GetExtension(RepositoryUrl.PathOf(url).Trim('/', '\\')).ToLowerInvariant();
        var saysGit = RepositoryUrl.Scheme(url) == "git" || RepositoryUrl.UsesSsh(url) || extension is ".git" or ".bundle";
        return saysGit ? Likelihood.Likely : Likelihood.None;
    }

    public override Likelihood RecognizeOnDisk(string path)
    {
        var isBare = File.Exists(Path.Join(path, "HEAD")) && Directory.Exists(Path.Join(path, "objects"));
        if (isBare || Path.Exists(Path.Join(path, FolderName)) || IsBundle(path))
        {
            return Likelihood.Certain;
        }

        // git tries the path with this ending too.
        return Directory.Exists(path.TrimEnd('/', '\\') + ".git") ? Likelihood.Possible : Likelihood.None;
    }

    private static bool IsBundle(string path)
    {
        const int SignatureLength = 15;
        try
        {
            if (!File.Exists(path) || new FileInfo(path).Length <= SignatureLength)
            {
                return false;
            }

            using var file = new BinaryReader(File.OpenRead(path));
            return file.ReadBytes(SignatureLength).AsSpan().EndsWith(" git bundle"u8);
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            return false;
        }
    }
}

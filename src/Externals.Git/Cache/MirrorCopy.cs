using Externals.Model;
using Externals.Platform;

namespace Externals.Git;

/// <summary>This run's own copy of a mirror, which git brings up to date. It is the bare <c>.git</c> of a folder.</summary>
internal sealed class MirrorCopy(GitProgram git, string url, string folder)
{
    private const string Remote = "origin";
    private const string Symbolic = "ref: ";

    // Each fetch adds a pack, and each pack slows down every checkout that is made from the mirror.
    private const int MostPacks = 20;

    public string GitFolder => Path.Join(folder, ".git");

    private string Packs => Path.Join(GitFolder, "objects", "pack");

    /// <summary>Starts from the mirror, or empty if that is missing or damaged.</summary>
    public void Fill(Mirror mirror)
    {
        var isWhole = mirror.TryCopyTo(GitFolder);
        if (!isWhole)
        {
            git.Run.Reporter.Verbose($"{mirror.Folder} is missing or damaged, so everything is downloaded.");
            Folders.Delete(GitFolder);
            Directory.CreateDirectory(GitFolder);
            File.WriteAllText(Path.Join(GitFolder, "HEAD"), $"{Symbolic}{GitState.Heads}main\n");
            File.WriteAllText(Path.Join(GitFolder, "packed-refs"), "");
        }

        Directory.CreateDirectory(Packs);
        Directory.CreateDirectory(Path.Join(GitFolder, "refs"));
        var quoted = RepositoryUrl.WithoutPassword(url).Replace(@"\", @"\\").Replace("\"", "\\\"");
        File.WriteAllText(Path.Join(GitFolder, "config"), $"{Mirror.BareConfig}[remote \"{Remote}\"]\n\turl = \"{quoted}\"\n");
    }

    /// <summary>The branches and tags that it has.</summary>
    public RefListing Refs()
    {
        var head = File.ReadAllText(Path.Join(GitFolder, "HEAD")).Replace(Symbolic, "").Trim();
        var lines = File.ReadLines(Path.Join(GitFolder, "packed-refs")).Select(line => line.Split(' '));
        return RefListing.From(head, lines.Select(fields => (fields[0], fields[^1]))).BranchesAndTags();
    }

    /// <summary>The server's branches and tags. It fails if the user may not read them.</summary>
    public RefListing AskServer()
    {
        var own = Refs();
        var mayBeCurrent = own.Head is not null && HttpShortcut.MayServe(url);
        var quick = mayBeCurrent ? HttpShortcut.Of(git).List(url, folder, Remote, onlyBranches: false) : null;
        if (quick is not null && quick.BranchesAndTags().IsSameAs(own))
        {
            return own;
        }

        return RefListing.Parse(git.Remote(url, folder, ["ls-remote", "--symref", "--", Remote])).BranchesAndTags();
    }

    /// <param name="head">The ref that the server's HEAD names.</param>
    public void Fetch(string head)
    {
        var before = Refs();
        string[] settings = ["-c", "fetch.unpackLimit=1", "-c", "gc.auto=0", "-c", "maintenance.auto=false"];
        string[] options = ["--prune", "--no-tags", "--no-recurse-submodules", "--progress"];
        string[] refspecs = [$"+{GitState.Heads}*:{GitState.Heads}*", $"+{GitState.Tags}*:{GitState.Tags}*"];
        git.Remote(url, folder, [.. settings, "fetch", .. options, "--", Remote, .. refspecs]);
        git.Local(folder, "pack-refs", "--all");
        File.WriteAllText(Path.Join(GitFolder, "HEAD"), $"{Symbolic}{head}\n");

        // A commit that the server has dropped must not live on here: a checkout that is frozen at it would work only with the cache.
        var needsRepacking = Directory.GetFiles(Packs, "*.pack").Length > MostPacks || HasDroppedObjects(before);
        if (needsRepacking)
        {
            git.Local(folder, "-c", "repack.writeBitmaps=false", "repack", "-a", "-d", "-n", "--quiet");
            git.Local(folder, "prune", "--expire=now");
        }
    }

    private bool HasDroppedObjects(RefListing before)
    {
        var now = Refs().Refs.Values.ToList();
        var former = before.Refs.Values.Except(now).ToList();
        if (former.Count == 0)
        {
            return false;
        }

        string[] range = [.. former, .. now.Select(id => "^" + id)];
        return git.Lines(folder, ["rev-list", "--objects", "--max-count=1", "--stdin"], range).Length > 0;
    }
}

using Externals.Model;
using Externals.Platform;

namespace Externals.Git;

/// <summary>
/// Clones by way of the folder that <c>EXTERNALS_CACHE</c> names. The clone ends up with objects of its own and the real URL.
/// </summary>
/// <param name="git">The program.</param>
/// <param name="url">Of the repository.</param>
/// <param name="staging">Where the clone is to be. Until then it holds the copy of the mirror.</param>
internal sealed class CachedClone(GitProgram git, string url, string staging)
{
    private const string Variable = "EXTERNALS_CACHE";
    private const int Sha1Length = 40;

    // On a disk that records no owners git distrusts the copy, and it passes no settings on to the program that reads a local source.
    private const string TrustingUploadPack = "--upload-pack=git -c 'safe.directory=*' upload-pack";

    private readonly MirrorCopy copy = new(git, url, staging);

    /// <summary>False if there is no cache, or it cannot serve this repository. What the server refuses is thrown.</summary>
    /// <param name="options">For <c>git clone</c>.</param>
    /// <param name="writesFiles">False for what <c>git clone --no-checkout</c> gives.</param>
    public bool TryClone(string[] options, bool writesFiles)
    {
        if (RepositoryUrl.LocalFolder(url) is not null || CacheFolder() is not { } cache)
        {
            return false;
        }

        if (git.UserSettings.Settings.All.Any(NeedsPlainClone) || git.UserSettings.MayGiveClone(setting => !IsAboutAuthor(setting)))
        {
            return false;
        }

        try
        {
            var isCurrent = Refresh(Mirror.Of(cache, url, git.Run.Cancellation));
            if (isCurrent)
            {
                CloneCopy(options, writesFiles);
            }

            return isCurrent;
        }
        catch (Exception error) when (MayBeOfCache(error))
        {
            // A plain clone either works, or fails in words that name the real repository.
            git.Run.Reporter.Verbose($"{url} is cloned without the cache: {error.Message}");
            return false;
        }
    }

    /// <summary>
    /// A mirror has all branches and tags, whole, and no other refs. Whoever filled it may not have checked its objects.
    /// </summary>
    private static bool NeedsPlainClone(GitSetting setting) =>
        setting switch
        {
            { Section: "remote", Subsection: not null } => setting.Name is not ("prune" or "prunetags" or "push" or "pushurl"),
            { Name: "hiderefs" } or { Key: "extensions.partialclone" or "core.partialclonefilter" } => true,
            { Key: "transfer.fsckobjects" or "fetch.fsckobjects" } => setting.Value != "false",
            _ => false,
        };

    /// <summary>Most conditional files only say who makes the commits, which makes no difference to a clone.</summary>
    private static bool IsAboutAuthor(GitSetting setting) => setting.Section is "user" or "author" or "committer" or "commit" or "gpg";

    private static bool MayBeOfCache(Exception error) =>
        ExternalsException.IsExpected(error)
        && ExternalsException.From(error).Id
            is ErrorId.ScmFailed
                or ErrorId.FileAccessFailed
                or ErrorId.BranchNotFound
                or ErrorId.Locked;

    private static string? CacheFolder()
    {
        var folder = Environment.GetEnvironmentVariable(Variable);
        if (string.IsNullOrWhiteSpace(folder))
        {
            return null;
        }

        // PowerShell's location is not the folder of the process, so a relative path would lead somewhere unexpected.
        return Path.IsPathFullyQualified(folder)
            ? folder
            : throw new ExternalsException(ErrorId.InvalidArgument, $"{Variable} is '{folder}'. Set it to a full path, or remove it.");
    }

    /// <summary>Whether the copy now has exactly the server's branches and tags.</summary>
    private bool Refresh(Mirror mirror)
    {
        using var held = mirror.TryLock();
        copy.Fill(mirror);
        var server = copy.AskServer();
        if (server.IsSameAs(copy.Refs()) && server.Head is not null)
        {
            return true;
        }

        // Without a default branch git has rules of its own for a clone, and a mirror holds only SHA-1 objects.
        if (server.Head is not { } head || server.Refs[head].Length != Sha1Length)
        {
            return false;
        }

        copy.Fetch(head);
        if (!server.IsSameAs(copy.Refs()))
        {
            return false;
        }

        if (held is null)
        {
            WarnOfStale(mirror, "It cannot be written to, or another process holds it.");
            return true;
        }

        try
        {
            mirror.Store(copy.GitFolder);
        }
        catch (Exception error) when (ExternalsException.IsExpected(error))
        {
            WarnOfStale(mirror, error.Message);
        }

        return true;
    }

    private void WarnOfStale(Mirror mirror, string why) =>
        git.Run.Reporter.Warn($"The mirror '{mirror.Folder}' in {Variable} was not updated. {why}");

    /// <summary>The files are written last, when Git LFS and the hooks can see the real URL.</summary>
    private void CloneCopy(string[] options, bool writesFiles)
    {
        var clone = Path.Join(staging, "c");
        string[] start = ["-c", "protocol.file.allow=always", "clone", "--quiet", "--no-checkout", TrustingUploadPack];
        git.Local(staging, [.. start, .. options, "--", copy.GitFolder, clone]);
        Folders.Delete(copy.GitFolder);
        Folders.Move(Path.Join(clone, ".git"), copy.GitFolder, git.Run.Cancellation);
        Folders.Delete(clone);

        var remote = git.UserSettings.Settings["clone.defaultremotename"]?.Value ?? "origin";
        git.Local(staging, "remote", "set-url", "--", remote, RepositoryUrl.WithoutPassword(url));
        if (writesFiles)
        {
            git.Remote(url, staging, ["checkout", "--force", "--progress", "--no-recurse-submodules"]);
        }
    }
}

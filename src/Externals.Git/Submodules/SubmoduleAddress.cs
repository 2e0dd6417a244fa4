using Externals.Model;
using Externals.Servers;

namespace Externals.Git;

/// <summary>Where a submodule is fetched from, and the settings that say so.</summary>
/// <param name="git">The program.</param>
/// <param name="entry">The submodule.</param>
/// <param name="mapUrl">Gives the address that this run is to use in place of one that is written.</param>
internal sealed class SubmoduleAddress(GitProgram git, SubmoduleEntry entry, Func<string, string> mapUrl)
{
    private readonly string? earlier = entry.Followed()?.Url;

    /// <summary>What <c>.gitmodules</c> gives, as it may be stored.</summary>
    public string Defined => RepositoryUrl.WithoutPassword(entry.Url);

    public string Url => mapUrl(Written);

    /// <summary>
    /// An address of the user's in the parent's settings wins, as it does for git. One that an earlier definition gave does not.
    /// </summary>
    private string Written => entry.ConfiguredUrl is { } configured && configured != earlier ? configured : entry.Url;

    public void EnsureSafe()
    {
        if (Written.Length == 0)
        {
            throw new ExternalsException(ErrorId.InvalidGitModules, "It has no url in .gitmodules. Add one.");
        }

        SafeValues.Check(Written, null, null, git.Run.TrustOptions);
        SafeValues.Check(Url, null, null, git.Run.TrustOptions);
    }

    /// <summary>What <c>git submodule init</c> does.</summary>
    public void Initialise()
    {
        if (entry.ConfiguredUrl is null)
        {
            git.Local(entry.Parent, "config", $"submodule.{entry.Name}.active", "true");
        }

        var url = RepositoryUrl.WithoutPassword(Written);
        if (entry.ConfiguredUrl != url && entry.ConfiguredUrl != Written)
        {
            git.Local(entry.Parent, "config", "--", $"submodule.{entry.Name}.url", url);
        }
    }

    /// <summary>What <c>git submodule sync</c> does, but only to a remote that the user has not changed.</summary>
    public void Synchronise()
    {
        var isMapped = Url != Written;
        var hasMoved = earlier is not null && earlier != Defined;
        if (!isMapped && !hasMoved)
        {
            return;
        }

        EnsureSafe();
        var remote = git.Read(entry.Folder, reader => GitState.Read(reader, Url)).Remote;
        if (remote is not null && remote.Url != Url && (isMapped || remote.Url == earlier))
        {
            new GitRelocator(git, entry.Folder).SetAddress(remote, Url);
        }

        Initialise();
    }
}

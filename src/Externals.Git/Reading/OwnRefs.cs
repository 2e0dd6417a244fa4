namespace Externals.Git;

/// <summary>The refs that the module keeps in a checkout. None of them holds work of the user's.</summary>
internal static class OwnRefs
{
    public const string Prefix = "refs/externals/";

    /// <summary>Followed by its id: a commit that came from a server and is on none of that server's branches.</summary>
    public const string Shared = Prefix + "shared/";

    /// <summary>Followed by its name: where the server has a tag, if that is not where the checkout's tag of that name is.</summary>
    public const string Tags = Prefix + "tags/";

    /// <summary>The server's commit that the checkout was last frozen at.</summary>
    public const string Pin = Prefix + "pin";

    /// <summary>The server's HEAD, as last fetched from a server that is not asked for all its refs.</summary>
    public const string RemoteHead = Prefix + "head";

    /// <summary>What another address offers, for as long as it is being compared with the checkout.</summary>
    public const string Candidates = Prefix + "candidate/";

    /// <summary>For <c>rev-list</c>: all that the servers had when they were last asked.</summary>
    public static string[] OnServers { get; } = ["--remotes", $"--glob={Shared}*", $"--glob={Tags}*"];

    /// <summary>Keeps a server's commit from being cleaned away, and from passing for local work.</summary>
    public static void Keep(this GitProgram git, string folder, string commit) =>
        git.Local(folder, "update-ref", Shared + commit, commit);
}
